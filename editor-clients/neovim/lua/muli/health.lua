-- :checkhealth muli
local report = require("muli.compat").report_health
local config = require("muli.config")

local M = {}

local function check_program()
  local executable, problem = config.executable()
  if not executable then
    return report("error", problem)
  end
  report("ok", ("%s: %s"):format(executable, vim.trim(vim.fn.system({ executable, "--version" }))))
  local jdk = config.project().jdk
  local findings = vim.fn.system(vim.list_extend({ executable, "doctor" }, jdk and { "--jdk", jdk } or {}))
  report(vim.v.shell_error == 0 and "ok" or "error", "muli doctor:\n" .. vim.trim(findings))
end

function M.check()
  report("start", "Muli")
  if vim.fn.exists(":MuliRun") ~= 2 then
    report("warn", "setup() has not been called", { 'Add require("muli").setup() to your configuration.' })
  end
  check_program()
  if pcall(require, "dap") then
    report("ok", "nvim-dap is installed")
  else
    report("info", "nvim-dap is not installed: :MuliRun works, :MuliDebug does not")
  end
end

return M
