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
    local keywords = { "int x free;", "int y = 1, z free;", "Shape s free;", "int[] a free;", "List<Box> all free;" }
    local names = { "int free;", "return free;", "f(a, int free, b); // x free;", "Shape free;", "static Shape free;" }
    vim.fn.setline(1, vim.list_extend(vim.list_extend({}, keywords), names))
    local found = {}
    for number, line in ipairs(vim.fn.getline(1, "$")) do
      found[#found + 1] = syntax_at(number, "free") == "muliFree" and line or nil
    end
    vim.cmd("close")
    t.equal(found, keywords)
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

  t.case("past the stream limit, a branch that was not sent is not taken for an untried one", function()
    require("muli").setup({ executable = vim.env.MULI, stream_limit = 100 })
    t.edit("Shapes.muli", "int sum = 0")
    vim.cmd("MuliRun")
    t.tree_shows("Shapes.large  dfs  complete")
    t.tree_shows("└─▸ set  (not sent)")
    local drawn = table.concat(t.tree(), "\n", 3)
    assert(not drawn:find("△") and not drawn:find("guard"), drawn)
    require("muli").setup({ executable = vim.env.MULI })
  end)

  t.case("the solutions are a table that sorts, and leads into the tree", function()
    t.edit("Answers.muli", "int across free")
    vim.cmd("MuliRun")
    t.tree_shows("Answers.grid  dfs  complete")
    vim.cmd("MuliSolutions")
    t.equal(vim.fn.getline(2, 4), { "#  result  across  down", "1     -90       9    -1", "2       0       9     0" })
    t.press("2Gfrs")
    t.equal(t.column(2), { "-100", "-90", "0", "0" })
    t.press("fdss")
    t.equal(t.column(4), { "0", "0", "-1", "-1" })
    t.press("G<CR>")
    assert(vim.fn.getline("."):find("→ -100", 1, true), vim.fn.getline("."))
  end)

  t.case("the solutions export as CSV and JSON, and no file is overwritten unasked", function()
    vim.cmd("MuliExport grid.json")
    t.notified("wrote 4 solutions to grid.json")
    local first = vim.json.decode(table.concat(vim.fn.readfile("grid.json")))[1]
    t.equal(first, { index = 0, kind = "value", text = "-90", bindings = { across = "9", down = "-1" } })
    vim.cmd("MuliExport grid.json")
    t.notified("add ! to overwrite")
    vim.cmd("MuliExport grid.txt")
    t.notified(".csv or .json")
    vim.cmd("MuliExport nowhere/grid.csv")
    t.notified("cannot write")
  end)

  t.case("nodes are found by line, constraint and value", function()
    local expected = { ["across>10"] = { "fail" }, ["-100"] = { "-100" }, ["down = -1"] = { "-90", "-100" } }
    for query, outcomes in pairs(expected) do
      vim.cmd("MuliFind " .. query)
      t.equal(t.column(3), outcomes)
    end
    t.edit("Answers.muli", "across > 10")
    vim.cmd("MuliFind")
    t.equal(t.column(3), { "choice", "fail", "choice", "fail" })
    vim.cmd("MuliFind :999")
    t.notified("no node matches")
    t.press("q")
  end)

  t.case("an export has the solutions that the table has no room for, or says that it has not", function()
    local function export()
      t.edit("Shapes.muli", "static int plenty")
      vim.cmd("MuliRun")
      t.tree_shows("Shapes.plenty  dfs  complete")
      vim.cmd("MuliExport! plenty.csv")
    end
    export()
    t.notified("wrote 16,384 solutions")
    local expected = vim.fn.systemlist({ vim.env.MULI, "search", "--format=csv", "--region=plenty", "Shapes.muli" })
    assert(vim.deep_equal(vim.fn.readfile("plenty.csv", "b"), vim.list_extend(expected, { "" })), "the files differ")
    local solutions = require("muli.tree.solutions")
    local room = solutions.ARCHIVE_BYTES
    solutions.ARCHIVE_BYTES = 1
    export()
    solutions.ARCHIVE_BYTES = room
    t.notified("plenty.csv has only the first")
  end)

  t.case("a result that looks like a formula stays text in CSV", function()
    t.edit("Answers.muli", "boolean quoted")
    vim.cmd("MuliRun")
    t.tree_shows("Answers.formula  dfs  complete")
    vim.cmd("MuliExport formula.csv")
    t.notified("wrote 2 solutions")
    local lines = { "index,kind,result,quoted", "0,value,'-1+1,false", [[1,value,"'=SUM(1,""2"")",true]] }
    t.equal(vim.fn.readfile("formula.csv"), lines)
  end)

  t.case("a search that finds nothing offers to say why, and u jumps to a constraint's caller", function()
    t.edit("Answers.muli", "Muli.enumerate(ann")
    vim.cmd("MuliRun")
    t.press_in_tree("Why is there no solution?", "<CR>")
    t.press_in_tree("┊   bob.place != cat.place  Answers.muli:30 from line 38", "u")
    t.equal(vim.trim(vim.fn.getline(".")), "apart(bob, cat);")
  end)

  t.case("the profile counts by line and caller", function()
    t.eventually(function()
      vim.cmd("MuliProfile")
      t.notifications = {}
      t.cursor_to("Answers.muli:30 from line 38")
    end)
    t.equal(vim.list_slice(vim.fn.split(vim.fn.getline(".")), 5, 8), { "2", "2", "2", "4" })
    t.press("<CR>")
    t.equal(vim.fn.line("."), 30)
    vim.cmd("bwipeout muli://table")
    t.eventually(function()
      assert(vim.fn.has("nvim-0.10") == 0 or #vim.lsp.inlay_hint.get({ bufnr = 0 }) > 0, "no inlay hints")
    end)
  end)

  t.case("a constraint in a helper's helper leads to the model's own line", function()
    t.edit("Answers.muli", "alone(only)")
    vim.cmd("MuliRun")
    t.press_in_tree("Why is there no solution?", "<CR>")
    t.press_in_tree("Answers.muli:30 from line 70 from line 75", "2u")
    t.equal(vim.trim(vim.fn.getline(".")), "alone(only);")
  end)

  t.case("an optimising search shows its costs, its bounds and what it imposed", function()
    t.edit("Answers.muli", "Muli.minimize")
    vim.cmd("MuliRun")
    t.tree_shows("optimum 3")
    t.tree_shows("  bound")
    t.press_in_tree("cost 3  → 3", "i")
    t.tree_shows("(imposed)  Answers.muli:44")
  end)

  t.case("a pin marks its line until the next run, and an unsupported path says what is lacking", function()
    local function warned_lines()
      return vim.tbl_map(function(diagnostic)
        return diagnostic.lnum + 1
      end, vim.diagnostic.get(0, { namespace = vim.api.nvim_get_namespaces()["muli.warnings"] }))
    end
    t.edit("Answers.muli", "Math.sin")
    vim.cmd("MuliRun")
    t.tree_shows("Answers.pinned  dfs  incomplete")
    t.equal(warned_lines(), { 55 })
    t.cursor_to("new Thread")
    vim.cmd("MuliRun")
    t.tree_shows("!alone  unsupported: starting a thread")
    t.equal(warned_lines(), { 60 })
  end)

  t.case("a Java file gets a lens and a search, but no diagnostics", function()
    t.edit("Plain.java", "static int sign")
    t.eventually(function()
      assert(vim.inspect(vim.lsp.codelens.get(vim.api.nvim_get_current_buf())):find('title = "Explore"'))
    end)
    vim.cmd("MuliRun")
    t.tree_shows("Plain.sign  dfs  complete")
    vim.cmd("s/int sign/integer sign/ | MuliRun")
    t.tree_shows("error: cannot find symbol")
    t.equal(vim.diagnostic.get(0), {})
    vim.cmd("undo")
  end)

  t.case("a solution shows its inputs, and is yanked as a test", function()
    t.edit("Plain.java", "static int share")
    vim.cmd("MuliRun coverage")
    t.tree_shows("Plain.share  coverage  complete")
    t.tree_shows("with amounts = [6]")
    t.press_in_tree("→ 6", "T")
    t.notified("the test is yanked")
    assert(vim.fn.getreg('"'):find("assertEquals%(6, Plain.share"), vim.fn.getreg('"'))
  end)

  t.case("tests are generated and opened, and the source shows which branches they reach", function()
    t.edit("Plain.java", "public class")
    vim.cmd("MuliTests")
    t.eventually(function()
      t.equal(vim.fn.expand("%:t"), "PlainTest.java")
    end)
    t.cursor_to("Plain.sign(")
    vim.cmd("close | bwipeout muli://table")
    t.edit("Plain.java", "public class")
    local counts = vim.tbl_map(function(mark)
      return mark[4].virt_text[1][1]
    end, marks("muli.coverage"))
    t.equal(counts, { "2 of 2 branches", "2 of 2 branches", "3 of 4 branches" })
  end)

  t.case("imports are organised", function()
    t.edit("Shapes.muli", "import")
    vim.fn.append(0, "import java.util.Map;")
    vim.cmd("MuliOrganizeImports")
    t.eventually(function()
      t.equal(vim.fn.getline(1, 2), { "import de.wwu.muli.Muli;", "" })
    end)
    vim.cmd("edit!")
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

  t.case("the modules of a build share a server", function()
    for top, files in pairs({ maven = { "pom.xml", "pom.xml" }, gradle = { "settings.gradle", "build.gradle" } }) do
      vim.fn.mkdir(top .. "/app/src/main/java", "p")
      vim.fn.writefile({}, top .. "/" .. files[1])
      vim.fn.writefile({}, top .. "/app/" .. files[2])
      vim.cmd(("split %s/app/src/main/java/App.java"):format(top))
      t.eventually(function()
        t.equal(require("muli.lsp").client(vim.fn.bufnr()).config.root_dir, vim.fn.getcwd() .. "/" .. top)
      end)
      vim.cmd("close")
    end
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
