-- JUnit tests from searches: for a class or a method through the language server, and for one solution.
local compat = require("muli.compat")
local config = require("muli.config")
local sheet = require("muli.sheet")
local source = require("muli.source")
local text = require("muli.tree.text")

local M = {}

local TOKEN = "muli.tests"
-- The launch attributes that decide which tree a region has.
local FLAGS = {
  region = "--region",
  references = "--references",
  maxLength = "--max-length",
  overflow = "--overflow",
  classpath = "--classpath",
  sourcePath = "--source-path",
  encoding = "--encoding",
  jdk = "--jdk",
}

local namespace = vim.api.nvim_create_namespace("muli.coverage")
---@type { client: table, id: integer, is_cancelled: boolean|nil }|nil
local current

local function by_line(branchings)
  local lines = {}
  for _, branching in ipairs(branchings) do
    local key = branching.location.path .. ":" .. branching.location.line
    local line = lines[key] or { location = branching.location, branches = 0, covered = 0 }
    line.branches, line.covered, lines[key] = line.branches + branching.branches, line.covered + branching.covered, line
  end
  return lines
end

---@param buffer integer
function M.clear_coverage(buffer)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
end

local function mark_coverage(branchings)
  for _, buffer in ipairs(vim.tbl_filter(vim.api.nvim_buf_is_loaded, vim.api.nvim_list_bufs())) do
    M.clear_coverage(buffer)
  end
  for _, line in pairs(by_line(branchings)) do
    local buffer = vim.fn.bufadd(line.location.path)
    if vim.api.nvim_buf_is_loaded(buffer) and line.location.line <= vim.api.nvim_buf_line_count(buffer) then
      local group = line.covered == line.branches and "MuliBranchesReached" or "MuliBranchesMissed"
      local mark = { virt_text = { { ("%d of %d branches"):format(line.covered, line.branches), group } } }
      vim.api.nvim_buf_set_extmark(buffer, namespace, line.location.line - 1, 0, mark)
    end
  end
end

local function report_sheet(report)
  local rows = {}
  for _, suspect in ipairs(report.suspects) do
    local cells = { suspect.call, false, false, false, "likely bug", suspect.exception }
    table.insert(rows, { cells = cells, place = suspect })
  end
  for _, method in ipairs(report.methods) do
    local counts = vim.tbl_map(tostring, { method.covered, method.branches, method.tests })
    local cells = vim.list_extend({ method.name }, counts)
    table.insert(rows, { cells = vim.list_extend(cells, { method.reason or false, method.detail or false }) })
  end
  local title = "Wrote " .. text.plural(report.tests, "test")
  return { title = title, columns = { "method", "covered", "branches", "tests", "remark", "detail" }, rows = rows }
end

local function present(report)
  mark_coverage(report.branchings)
  source.clear_warnings()
  for _, suspect in ipairs(report.suspects) do
    local message = ("Likely bug: %s throws %s"):format(suspect.call, suspect.exception)
    source.warn({ location = suspect.location, message = message })
  end
  sheet.show_fixed(report_sheet(report))
  if report.file then
    source.open_beside(report.file)
  end
end

--- The language client's handler of `$/progress`.
function M.on_progress(err, progress, ...)
  if progress.token ~= TOKEN then
    return vim.lsp.handlers["$/progress"](err, progress, ...)
  end
  local message = progress.value.kind == "report" and progress.value.message
  vim.api.nvim_echo({ { message and ("Muli: " .. message):sub(1, vim.v.echospace) or "" } }, false, {})
end

---@return boolean whether tests were being generated
function M.stop()
  local job = current
  if job then
    job.is_cancelled, current = true, nil
    compat.call(job.client, "notify", "$/cancelRequest", { id = job.id })
  end
  return job ~= nil
end

---@param target { program: string, region: string|nil } without a region, the whole class gets tests
---@param client table
function M.generate(target, client)
  M.stop()
  source.write_all()
  local job, parameters = { client = client }, vim.tbl_extend("force", target, { workDoneToken = TOKEN })
  current = job
  job.id = select(
    2,
    compat.call(client, "request", "muli/generateTests", parameters, function(err, report)
      current = current ~= job and current or nil
      if not job.is_cancelled then
        return (err and config.notify or present)(err and err.message or report)
      end
    end)
  )
end

local function flags_of(launch)
  local flags = {}
  for attribute, flag in pairs(FLAGS) do
    local value = launch[attribute]
    value = type(value) == "table" and table.concat(value, ":") or tostring(value or "")
    vim.list_extend(flags, value ~= "" and { flag, value } or {})
  end
  for name, value in pairs(launch.regionArgs or {}) do
    vim.list_extend(flags, { "--arg", name .. "=" .. tostring(value) })
  end
  return flags
end

local function yank(lines)
  vim.fn.setreg('"', lines, "l")
  if vim.fn.has("clipboard") == 1 then
    vim.fn.setreg("+", lines, "l")
  end
  config.notify("the test is yanked", vim.log.levels.INFO)
end

--- Yanks the test of the solution at this path of a launched region.
---@param launch table
---@param path string
function M.copy(launch, path)
  local executable, problem = config.executable()
  if not executable then
    return config.notify(problem)
  end
  source.write_all()
  local command = vim.list_extend({ executable, "tests", "-d", "-", "--from", path }, flags_of(config.complete(launch)))
  local options = { cwd = launch.cwd, stdout_buffered = true, stderr_buffered = true, stdin = "null" }
  local printed = {}
  options.on_stdout = function(_, lines, stream)
    printed[stream] = vim.list_slice(lines, 1, #lines - 1)
  end
  options.on_stderr = options.on_stdout
  options.on_exit = function(_, status)
    if status ~= 0 or #printed.stdout == 0 then
      return config.notify("this solution gives no test.\n" .. table.concat(printed.stderr, "\n"))
    end
    yank(printed.stdout)
  end
  vim.fn.jobstart(vim.list_extend(command, { launch.program }), options)
end

return M
