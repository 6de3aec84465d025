-- Muli for Neovim: setup() and the commands. See :help muli.
local compat = require("muli.compat")
local config = require("muli.config")
local dap = require("muli.dap")
local lsp = require("muli.lsp")
local marks = require("muli.marks")
local questions = require("muli.questions")
local regions = require("muli.regions")
local run = require("muli.run")
local tests = require("muli.tests")
local model = require("muli.tree.model")
local window = require("muli.tree.window")

local M = {}

local HIGHLIGHTS = {
  "link MuliChoiceSign DiagnosticSignInfo",
  "MuliChoicePoint gui=underline cterm=underline",
  "link MuliTreeCurrent Visual",
  "link MuliTreeAnswer DiagnosticWarn",
  "link MuliBranchesReached DiagnosticInfo",
  "link MuliBranchesMissed DiagnosticError",
}

--- A run through the language server has no input, so a main method that is to have a terminal runs in the adapter.
local function start_run(launch, client)
  if not launch.region and (config.options.console or "internalConsole") ~= "internalConsole" then
    return dap.start(vim.tbl_extend("force", launch, { noDebug = true }))
  end
  dap.end_waiting()
  run.start(launch, client)
end

local function client_hooks()
  return {
    handlers = vim.tbl_extend("error", run.handlers, { ["$/progress"] = tests.on_progress }),
    commands = {
      ["muli.run"] = function(command, context)
        start_run(command.arguments[1], lsp.client(context.bufnr))
      end,
      ["muli.generateTests"] = function(command, context)
        tests.generate(command.arguments[1], lsp.client(context.bufnr))
      end,
      ["muli.debug"] = function(command)
        dap.start(command.arguments[1])
      end,
    },
    on_attach = function(client, buffer)
      marks.refresh_soon()
      -- In a Java file, that would turn on those of the Java server too.
      if config.options.inlay_hints and vim.bo[buffer].filetype == "muli" then
        compat.show_inlay_hints(buffer)
      end
      if config.options.on_attach then
        config.options.on_attach(client, buffer)
      end
    end,
    on_exit = vim.schedule_wrap(function(_, _, client_id)
      run.server_exited(client_id)
    end),
  }
end

--- Connects a buffer to the language server. setup() does this for every Muli buffer.
---@param buffer integer
function M.attach(buffer)
  lsp.attach(buffer, client_hooks())
  dap.register()
end

local function launch_command(name, description, start)
  vim.api.nvim_create_user_command(name, function(command)
    local strategy = command.args ~= "" and command.args or nil
    if strategy and not vim.tbl_contains(model.STRATEGIES, strategy) then
      return config.notify(("%q is no strategy; try dfs, bfs, iddfs or coverage"):format(strategy))
    end
    regions.at_cursor(function(launch, client)
      start(vim.tbl_extend("force", launch, { strategy = strategy }), client)
    end)
  end, {
    desc = description,
    nargs = "?",
    complete = function(prefix)
      return vim.tbl_filter(function(strategy)
        return vim.startswith(strategy, prefix)
      end, model.STRATEGIES)
    end,
  })
end

local function create_commands()
  local command = vim.api.nvim_create_user_command
  launch_command("MuliRun", "Search the region at the cursor", start_run)
  launch_command("MuliDebug", "Debug the region at the cursor", dap.start)
  command("MuliStop", function()
    if tests.stop() then
      return config.notify("stopped; no tests were written", vim.log.levels.INFO)
    end
    return run.stop() or dap.stop() or config.notify("nothing is running", vim.log.levels.INFO)
  end, { desc = "Stop the run or the debug session" })
  command("MuliTree", window.focus, { desc = "Go to the search tree" })
  command("MuliWhy", questions.why, { desc = "Say why the search has no solution" })
  command("MuliProfile", questions.profile, { desc = "Show where the search spends itself" })
  command("MuliSolutions", questions.solutions, { desc = "Show the solutions as a table" })
  command("MuliExport", function(arguments)
    questions.export(arguments.args, arguments.bang)
  end, { desc = "Write the solutions to a .csv or .json file", nargs = 1, bang = true, complete = "file" })
  command("MuliFind", function(arguments)
    questions.find(arguments.args ~= "" and arguments.args or vim.fn.expand("%:t") .. ":" .. vim.fn.line("."))
  end, { desc = "Find nodes by line, constraint or value", nargs = "?" })
  command("MuliTests", function()
    regions.method_at_cursor(tests.generate)
  end, { desc = "Generate JUnit tests for the method at the cursor, or else for the class" })
  command("MuliOrganizeImports", lsp.organize_imports, { desc = "Sort the imports, and drop unused ones" })
  command("MuliChoiceBreakpoint", function(arguments)
    dap.toggle_choice_breakpoint(arguments.args)
  end, { desc = "Stop where the search branches on this line", nargs = "?" })
end

local function define_highlights()
  for _, highlight in ipairs(HIGHLIGHTS) do
    vim.cmd("highlight default " .. highlight)
  end
end

local function create_autocommands()
  local group = vim.api.nvim_create_augroup("muli", { clear = true })
  local function on(events, pattern, callback)
    vim.api.nvim_create_autocmd(events, { group = group, pattern = pattern, callback = callback })
  end
  -- For a plug-in that joins 'runtimepath' after the files in ftdetect/ have been read.
  vim.api.nvim_create_autocmd(
    { "BufRead", "BufNewFile" },
    { group = group, pattern = "*.muli", command = "setf muli" }
  )
  on("FileType", { "muli", "java" }, function(event)
    if config.is_source(event.buf) then
      M.attach(event.buf)
    end
  end)
  on({ "TextChanged", "InsertLeave", "BufWinEnter", "BufWritePost" }, { "*.muli", "*.java" }, marks.refresh_soon)
  on({ "TextChanged", "TextChangedI" }, { "*.muli", "*.java" }, function(event)
    if vim.bo[event.buf].modified then
      tests.clear_coverage(event.buf)
    end
  end)
  on("ColorScheme", "*", define_highlights)
end

---@param options? muli.Options
function M.setup(options)
  config.set(options or {})
  define_highlights()
  create_commands()
  create_autocommands()
  dap.register()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if config.is_source(buffer) then
      M.attach(buffer)
    end
  end
end

return M
