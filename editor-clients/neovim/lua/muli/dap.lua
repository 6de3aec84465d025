-- Everything that needs nvim-dap: the adapter, choice breakpoints, and a session's events for the tree.
local config = require("muli.config")
local model = require("muli.tree.model")
local source = require("muli.source")
local window = require("muli.tree.window")

local M = {}

-- nvim-dap cannot set a breakpoint's mode, so a choice breakpoint is one with this in its condition.
local CHOICE_CONDITION = "$choice"
-- After these the program runs, and the protocol sends no event to say so.
local RESUMING = { "continue", "next", "stepIn", "stepOut", "stepBack", "reverseContinue" }

---@type table<table, muli.Program> by session
local programs = setmetatable({}, { __mode = "k" })

local function finish(program)
  program.state, program.request = "ended", nil
end

--- A response's `message` may be a code such as notStopped; then the words are in its body.
local function sentence_of(err)
  local details = type(err.body) == "table" and err.body.error
  return type(details) == "table" and details.format or err.message or tostring(err)
end

local function begin(session)
  local program = model.new_program(session.config.region or session.config.name)
  program.launch = session.config
  function program.request(command, arguments, callback)
    session:request(command, arguments, function(err, result)
      callback(err and sentence_of(err), result)
    end)
  end
  programs[session] = program
  window.replace(program)
  session.on_close.muli = vim.schedule_wrap(function()
    finish(program)
    window.update(program)
  end)
end

local function listen(dap)
  local function on(name, change)
    dap.listeners.after[name].muli = function(session, ...)
      if programs[session] then
        change(programs[session], ...)
        window.update(programs[session])
      end
    end
  end
  -- A restart keeps the session, sends `process` again, and counts its searches from 1 again.
  for _, name in ipairs({ "initialize", "event_process" }) do
    dap.listeners.before[name].muli = function(session)
      if session.config.type == "muli" then
        begin(session)
      end
    end
  end
  for _, name in ipairs(model.EVENTS) do
    on("event_" .. name, function(program, body)
      if #program.searches == 0 then
        window.show(program)
      end
      window.receive(program, name, body)
    end)
  end
  for _, name in ipairs(RESUMING) do
    on(name, function(program, err)
      program.state = err and program.state or "running"
    end)
  end
  on("event_output", function(program, body)
    -- What the adapter itself says is for nvim-dap's REPL.
    if body.category ~= "console" then
      model.apply(program, "muli/output", body)
    end
  end)
  on("event_continued", function(program)
    program.state = "running"
  end)
  on("event_stopped", function(program, body)
    program.is_at_its_end = program.is_at_its_end or body.reason == "exit" or body.reason == "limit"
    model.stop(program)
  end)
  on("exceptionInfo", function(program, err, info)
    program.is_at_its_end = program.is_at_its_end or not err and info.breakMode == "unhandled"
  end)
  on("event_terminated", finish)
  on("stackTrace", function()
    vim.schedule(window.take_focus_back)
  end)
end

--- Ends the sessions that only wait at their end, so that they do not pile up.
function M.end_waiting()
  for session, program in pairs(programs) do
    if program.is_at_its_end and program.state ~= "ended" then
      finish(program)
      session:disconnect({ terminateDebuggee = true })
    end
  end
end

--- Registers the adapter and a launch configuration, leaving alone those that the user has made.
---@return table|nil dap nvim-dap, if it is installed
function M.register()
  local is_installed, dap = pcall(require, "dap")
  if not is_installed then
    return nil
  end
  dap.adapters.muli = dap.adapters.muli
    or function(callback)
      local executable, problem = config.executable()
      if not executable then
        return config.notify(problem)
      end
      M.end_waiting()
      callback({
        type = "executable",
        command = executable,
        args = { "dap" },
        -- nvim-dap waits four seconds for the answer to `launch`, and a cold compiler can take longer.
        options = { initialize_timeout_sec = 60 },
        enrich_config = function(launch, use)
          use(vim.tbl_extend("keep", config.complete(launch), { console = config.options.console }))
        end,
      })
    end
  dap.configurations.muli = dap.configurations.muli
    or { { type = "muli", request = "launch", name = "Debug main of this file", program = "${file}" } }
  listen(dap)
  return dap
end

local function require_dap()
  return M.register() or config.notify("debugging needs the plug-in nvim-dap; :MuliRun works without it")
end

--- The debugger reads files, so modified sources are written first.
---@param launch table
function M.start(launch)
  local dap = require_dap()
  if not dap then
    return
  end
  source.write_all()
  -- Running a configuration under the name of the open session would restart that one, with its old settings.
  if M.stop() then
    vim.wait(5000, function()
      return not dap.session()
    end, 20)
  end
  dap.run(config.complete(launch))
end

---@return boolean whether a Muli session was open
function M.stop()
  local dap = package.loaded.dap
  local is_open = dap ~= nil and programs[dap.session() or false] ~= nil
  if is_open then
    dap.disconnect({ terminateDebuggee = true })
  end
  return is_open
end

---@param condition string a further condition, or ""
function M.toggle_choice_breakpoint(condition)
  local dap = require_dap()
  if not dap then
    return
  end
  local buffer = vim.api.nvim_get_current_buf()
  for _, breakpoint in ipairs(require("dap.breakpoints").get(buffer)[buffer] or {}) do
    local is_choice = (breakpoint.condition or ""):find(CHOICE_CONDITION, 1, true)
    if breakpoint.line == vim.fn.line(".") and is_choice and condition == "" then
      return dap.toggle_breakpoint()
    end
  end
  dap.set_breakpoint(condition == "" and CHOICE_CONDITION or ("%s && (%s)"):format(CHOICE_CONDITION, condition))
end

return M
