-- The plug-in with nvim-dap.
vim.opt.runtimepath:append(vim.env.NVIM_DAP_DIR)
local dap = require("dap")

return function(t)
  local function stopped_at(line)
    t.eventually(function()
      t.equal({ dap.session().stopped_thread_id ~= nil, dap.session().current_frame.line }, { true, line })
    end)
  end

  local function stop()
    vim.cmd("MuliStop")
    t.eventually(function()
      t.equal(dap.session(), nil)
    end)
  end

  require("muli").setup({ executable = vim.env.MULI, stream_limit = 100 })

  t.case("a choice breakpoint stops with the tree so far", function()
    t.edit("Sample.muli", "second == 0")
    vim.cmd("MuliChoiceBreakpoint")
    vim.cmd("MuliDebug")
    stopped_at(9)
    t.tree_shows("● 2 choices  ◆ 0 values  ■☒ 0 failed  △ 3 unevaluated")
    t.tree_shows("paused")
  end)

  t.case("x explores a branch out of turn", function()
    t.press_in_tree("△ first == 0", "x")
    t.tree_shows("  1 ◆ false")
    stopped_at(7)
  end)

  t.case("o goes to a node, and the cursor stays in the tree", function()
    t.press_in_tree("● start", "o")
    stopped_at(6)
    t.eventually(function()
      t.equal(vim.bo.filetype, "mulitree")
    end)
  end)

  t.case("s switches the strategy, and r runs to the next solution", function()
    vim.ui.select = function(_, _, choose)
      choose("bfs")
    end
    t.press("s")
    t.tree_shows("Sample.pair  bfs")
    t.press("r")
    t.tree_shows("  2 ◆ true")
  end)

  t.case("c compares two nodes", function()
    t.press_in_tree("→ true", "c")
    t.notified("now press c")
    t.press_in_tree("→ false", "c")
    t.tree_shows("Only here:")
    t.tree_shows("┊   second != 0  Sample.muli:9")
  end)

  t.case("the breakpoint toggles off, and :MuliDebug replaces the session", function()
    t.edit("Sample.muli", "second == 0")
    vim.cmd("MuliChoiceBreakpoint")
    t.equal(require("dap.breakpoints").get(), {})
    t.cursor_to("int größe")
    vim.cmd("MuliDebug")
    t.tree_shows("Sample.range  dfs  complete")
  end)

  t.case("w says why a branch is impossible", function()
    t.press_in_tree("☒ größe != 3", "w")
    t.tree_shows("These cannot hold together:")
    t.tree_shows("┊   größe <= 3  Sample.muli:17")
    stop()
  end)

  t.case("a choice breakpoint takes a condition", function()
    t.edit("Sample.muli", "if (!heads)")
    vim.cmd("MuliChoiceBreakpoint tosses == 3")
    vim.cmd("MuliDebug bfs")
    stopped_at(24)
    t.tree_shows("● 4 choices")
    stop()
  end)

  t.case("past the stream limit, subtrees are fetched as they are opened", function()
    t.edit("Shapes.muli", "int sum = 0")
    vim.cmd("MuliDebug")
    t.tree_shows("Shapes.large  dfs  complete")
    t.tree_shows("(65,535 nodes, all fail)")
    t.press_in_tree("(65,535 nodes, all fail)", "zo")
    t.eventually(function()
      local id = vim.fn.line(".")
      assert(t.tree()[id]:find("●") and not table.concat(t.tree(), "\n", 3):find("△"))
    end)
  end)

  t.case("a node past the stream limit is found, and the way to it is fetched", function()
    vim.cmd("MuliFind 61439")
    t.eventually(function()
      t.equal(t.column(3), { "61439" })
    end)
    t.press("<CR>")
    t.eventually(function()
      assert(vim.fn.getline("."):find("→ 61439", 1, true))
    end)
    vim.cmd("bwipeout muli://table")
  end)

  t.case("a run ends the session that only waits at its end", function()
    t.edit("Sample.muli", "first == 0")
    vim.cmd("MuliRun")
    t.tree_shows("Sample.pair  dfs  complete")
    t.eventually(function()
      t.equal(dap.session(), nil)
    end)
  end)

  t.case("W says why there is no solution, and w why a subtree failed", function()
    t.edit("Answers.muli", "Muli.enumerate(ann")
    vim.cmd("MuliDebug")
    t.press_in_tree("Why is there no solution?", "W")
    t.tree_shows("┊   bob.place != cat.place  Answers.muli:30 from line 38")
    t.press("W")
    t.press_in_tree("ann.place == 0", "w")
    t.tree_shows("These cannot hold together:")
    stop()
  end)

  -- nvim-dap's terminal calls a function that older versions lack.
  if vim.fn.has("nvim-0.9") == 0 then
    return
  end

  t.case("a program reads from the terminal, also if it is only run", function()
    require("muli").setup({ executable = vim.env.MULI, console = "integratedTerminal" })
    t.edit("Answers.muli", "System.in")
    vim.cmd("MuliRun")
    local terminal
    t.eventually(function()
      terminal = assert(vim.tbl_filter(function(buffer)
        return vim.bo[buffer].buftype == "terminal"
      end, vim.api.nvim_list_bufs())[1])
    end)
    for _, channel in ipairs(vim.api.nvim_list_chans()) do
      if channel.stream == "job" and channel.pty then
        vim.fn.chansend(channel.id, "Ada\n")
      end
    end
    t.eventually(function()
      assert(table.concat(vim.fn.getbufline(terminal, 1, "$")):find("Hello, Ada"))
      assert(not require("dap").session())
    end)
  end)
end
