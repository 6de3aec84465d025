-- The plug-in without nvim-dap.
local function marks(namespace)
  local id = vim.api.nvim_get_namespaces()[namespace]
  return vim.api.nvim_buf_get_extmarks(0, id, 0, -1, { details = true })
end

local function syntax_at(line, text)
  return vim.fn.synIDattr(vim.fn.synID(line, vim.fn.getline(line):find(text, 1, true), 1), "name")
end

return function(t)
  t.case("a missing program and a wrong option are explained", function()
    t.equal({ pcall(require("muli").setup, { exectuable = "muli" }) }, {
      false,
      'muli.setup: there is no option "exectuable"; see :help muli-setup',
    })
    require("muli").setup({ executable = "no-such-muli" })
    t.edit("Sample.muli", "first == 0")
    t.notified('cannot run "no-such-muli"')
    vim.cmd("MuliRun")
    t.notified('cannot run "no-such-muli"')
    require("muli").setup({ executable = vim.env.MULI })
  end)

  t.case("free is a keyword only in a declaration", function()
    vim.cmd("new | setlocal buftype=nofile bufhidden=wipe filetype=muli")
    vim.fn.setline(
      1,
      { "int x free;", "int y = 1, z free;", "int free;", "return free;", "f(a, int free, b); // x free;" }
    )
    local found = vim.tbl_map(function(line)
      return syntax_at(line, "free") == "muliFree"
    end, { 1, 2, 3, 4, 5 })
    vim.cmd("close")
    t.equal(found, { true, true, false, false, false })
  end)

  t.case("choice points are underlined, in the right columns after an emoji", function()
    t.eventually(function()
      local underlined = {}
      for _, mark in ipairs(marks("muli.choice_points")) do
        if mark[4].hl_group == "MuliChoicePoint" then
          table.insert(underlined, vim.fn.getline(mark[2] + 1):sub(mark[3] + 1, mark[4].end_col))
        end
      end
      t.equal(vim.list_slice(underlined, 1, 4), { "first == 0", "second == 0", "größe < 1", "größe > 3" })
    end)
  end)

  t.case(":MuliRun draws the tree and lists the solutions", function()
    vim.cmd("MuliRun")
    t.tree_shows("Sample.pair  dfs  complete")
    t.equal(vim.list_slice(t.tree(), 2, 10), {
      "● 2 choices  ◆ 2 values  ■☒ 1 failed  △ 0 unevaluated",
      "",
      "● start  Sample.muli:6",
      "├─● first != 0  Sample.muli:9",
      "│ ├─◆ second != 0  → true",
      "│ └─■ second == 0  fail",
      "└─◆ first == 0  → false",
      "",
      "Solutions (2)",
    })
    t.equal({ vim.bo.filetype, vim.fn.getbufvar("muli://tree", "&filetype") }, { "muli", "mulitree" })
  end)

  t.case("subtrees fold, and Enter jumps to the condition", function()
    t.press_in_tree("second == 0", "zc")
    t.equal(vim.fn.getline("."), "├─▸ first != 0  (3 nodes, 1 solution)")
    t.press("za<CR>")
    t.tree_shows("second == 0")
    t.equal({ vim.fn.expand("%:t"), vim.fn.line("."), vim.fn.expand("<cword>") }, { "Sample.muli", 9, "second" })
  end)

  t.case("a strategy applies, and unsaved text counts", function()
    vim.cmd("6s/first == 0/first == 5/ | MuliRun bfs")
    t.tree_shows("Sample.pair  bfs  complete")
    t.tree_shows("  1 ◆ false   with first = 5")
    vim.cmd("edit! | MuliRun sideways")
    t.notified('"sideways" is no strategy')
  end)

  t.case("a code lens runs main, whose searches and output are all there", function()
    t.edit("Sample.muli", "void main")
    vim.ui.select = function(items, _, choose)
      choose(items[1], 1)
    end
    t.eventually(function()
      local lenses = vim.lsp.codelens.get(vim.api.nvim_get_current_buf())
      t.equal(#vim.tbl_filter(function(lens)
        return lens.range.start.line == vim.fn.line(".") - 1
      end, lenses), 2)
    end)
    vim.lsp.codelens.run()
    t.tree_shows("sizes: 3")
    t.tree_shows("Sample.range  dfs  complete  search 2 of 2")
    t.press_in_tree("Solutions", "[[")
    t.tree_shows("Sample.pair  dfs  complete  search 1 of 2")
  end)

  t.case("a chain of guards is one line until it is opened", function()
    t.edit("Shapes.muli", "int x free")
    vim.cmd("MuliRun")
    t.tree_shows("Shapes.guarded  dfs  complete")
    local folded = t.tree()
    t.equal(vim.list_slice(folded, 4, 5), { "▸ 30 guards: x != 0, x != 1, x != 2, …", "◆ x != 29  → 7" })
    t.press_in_tree("30 guards", "zo")
    t.press_in_tree("├─■ x == 17  fail", "zc")
    t.equal(t.tree(), folded)
  end)

  t.case("line breaks in a solution stay on their line", function()
    t.edit("Shapes.muli", "boolean throwing")
    vim.cmd("MuliRun")
    t.tree_shows("throws java.lang.IllegalStateException: two\\nlines")
  end)

  t.case("a large tree takes few lines, and says that it is partial", function()
    t.edit("Shapes.muli", "int sum = 0")
    vim.cmd("MuliRun")
    t.tree_shows("Shapes.large  dfs  complete")
    t.tree_shows("Only part of this tree was sent")
    t.tree_shows("Solutions (16)")
    assert(#t.tree() < 2000, #t.tree())
  end)

  t.case("the tree grows while the search runs, until :MuliStop", function()
    t.edit("Shapes.muli", "boolean spinning")
    vim.cmd("MuliRun")
    t.tree_shows("Shapes.busy  dfs  searching…")
    t.tree_shows("● start")
    vim.cmd("MuliStop")
    t.tree_shows("Shapes.busy  dfs  cancelled")
  end)

  t.case("an error is a diagnostic, and a run shows the compiler's message", function()
    t.edit("Sample.muli", "return true")
    vim.cmd("s/true/truth/")
    t.eventually(function()
      t.equal(vim.diagnostic.get(0)[1].lnum, 11)
    end)
    vim.cmd("MuliRun")
    t.press_in_tree("Sample.muli:12:16: error", "<CR>")
    t.equal(vim.fn.expand("<cword>"), "truth")
    vim.cmd("edit!")
  end)

  t.case("what needs nvim-dap says so", function()
    vim.cmd("MuliChoiceBreakpoint")
    t.notified("needs the plug-in nvim-dap")
    t.press_in_tree("error", "w")
    t.notified("start with :MuliDebug")
  end)

  t.case(":checkhealth and :help work", function()
    vim.cmd("checkhealth muli")
    t.cursor_to("muli doctor")
    t.equal(vim.fn.search("\\CERROR"), 0)
    vim.cmd("help muli-setup")
    t.equal(vim.fn.expand("%:t"), "muli.txt")
  end)
end
