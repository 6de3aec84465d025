-- From a search to the source: jumps to a location, and marks on the lines that lost paths.
local compat = require("muli.compat")
local config = require("muli.config")

local M = {}

local namespace = vim.api.nvim_create_namespace("muli.warnings")

local function source_window(source)
  local showing = vim.fn.bufwinid(source)
  if showing ~= -1 then
    return showing
  end
  for _, id in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    if vim.bo[vim.api.nvim_win_get_buf(id)].buftype == "" then
      return id
    end
  end
  vim.cmd("topleft vsplit")
  return vim.api.nvim_get_current_win()
end

local function byte_of(buffer, line, column)
  return compat.byte_offset(vim.fn.getbufline(buffer, line)[1] or "", (column or 1) - 1, "utf-16")
end

---@param location table|nil
function M.jump(location)
  if not location or vim.fn.filereadable(location.path) == 0 then
    return config.notify(location and "cannot read " .. location.path or "this line has no source")
  end
  local source = vim.fn.bufadd(location.path)
  vim.api.nvim_set_current_win(source_window(source))
  vim.cmd("normal! m'")
  vim.bo[source].buflisted = true
  vim.api.nvim_win_set_buf(0, source)
  local line = math.min(location.line, vim.fn.line("$"))
  vim.api.nvim_win_set_cursor(0, { line, byte_of(source, line, location.column) })
  vim.cmd("normal! zv")
end

--- With a count, to a caller further out.
---@param place { callers: table[]|nil }
function M.jump_to_caller(place)
  if not place.callers then
    return config.notify("this line has no caller")
  end
  M.jump(place.callers[math.min(vim.v.count1, #place.callers)])
end

---@param path string
function M.open_beside(path)
  local buffer = vim.fn.bufadd(path)
  vim.api.nvim_set_current_win(source_window(buffer))
  if vim.api.nvim_get_current_buf() ~= buffer then
    vim.cmd("rightbelow vsplit " .. vim.fn.fnameescape(path))
  end
  vim.cmd("checktime " .. buffer)
end

--- Writes the modified sources, for what reads them from disk.
function M.write_all()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.bo[buffer].modified and config.is_source(buffer) and vim.api.nvim_buf_get_name(buffer) ~= "" then
      vim.api.nvim_buf_call(buffer, function()
        vim.cmd("silent update")
      end)
    end
  end
end

function M.clear_warnings()
  vim.diagnostic.reset(namespace)
end

--- Marks the line of a muli/warning, such as a pin, until the next run.
---@param warning table
function M.warn(warning)
  local location = warning.location
  if not location or vim.fn.filereadable(location.path) == 0 then
    return
  end
  local buffer = vim.fn.bufadd(location.path)
  local diagnostics = vim.diagnostic.get(buffer, { namespace = namespace })
  table.insert(diagnostics, {
    lnum = location.line - 1,
    col = byte_of(buffer, location.line, location.column),
    end_lnum = location.endLine and location.endLine - 1,
    end_col = location.endLine and byte_of(buffer, location.endLine, location.endColumn),
    severity = vim.diagnostic.severity.WARN,
    source = "Muli",
    message = warning.message,
  })
  vim.diagnostic.set(namespace, buffer, diagnostics)
end

return M
