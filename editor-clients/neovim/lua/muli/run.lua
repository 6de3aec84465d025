-- Runs a program through the language server. One run at a time; a new one replaces it.
local compat = require("muli.compat")
local config = require("muli.config")
local model = require("muli.tree.model")
local window = require("muli.tree.window")

local M = {}

---@type { client: table, program: muli.Program, id: integer|nil }|nil
local current

local function cancel(run)
  compat.call(run.client, "request", "muli/cancel", { run = run.id }, function() end)
end

local function finish(status)
  current.program.state, current.program.status = "ended", status
  window.update(current.program)
  current = nil
end

---@return boolean whether anything was running
function M.stop()
  if current then
    current.is_unwanted = true
    if current.id then
      cancel(current)
    end
  end
  return current ~= nil
end

---@param launch table
---@param client table
function M.start(launch, client)
  M.stop()
  local run = { client = client, program = model.new_program(launch.region or launch.name or launch.program) }
  current, run.program.launch = run, launch
  function run.program.repeat_with_why()
    M.start(vim.tbl_extend("force", launch, { why = true }), client)
  end
  window.show(run.program)
  compat.call(client, "request", "muli/run", config.complete(launch), function(err, result)
    if err then
      return current == run and finish(err.message)
    end
    run.id = result.run
    if run.is_unwanted then
      cancel(run)
    end
  end)
end

local function receive(_, body, context)
  if not current or current.id ~= body.run or current.client.id ~= context.client_id then
    return
  elseif context.method == "muli/runEnded" then
    return finish(body.exitCode ~= 0 and ("The program ended with status %s."):format(body.exitCode) or nil)
  end
  window.receive(current.program, context.method, body)
end

--- The language client's handlers for what a run sends.
M.handlers = { ["muli/runEnded"] = receive }
for _, name in ipairs(model.EVENTS) do
  M.handlers[name] = receive
end

---@param client_id integer
function M.server_exited(client_id)
  if current and current.client.id == client_id then
    finish("The language server stopped.")
  end
end

return M
