-- Keeps a buffer's code lenses and the signs on its choice points up to date.
local compat = require("muli.compat")
local config = require("muli.config")
local lsp = require("muli.lsp")

local M = {}

local QUIET_MILLISECONDS = 300
-- Below the signs of diagnostics and breakpoints.
local SIGN_PRIORITY = 5

local namespace = vim.api.nvim_create_namespace("muli.choice_points")
local latest_request = 0

local function draw(buffer, points, encoding)
  local function byte_of(position)
    local line = vim.api.nvim_buf_get_lines(buffer, position.line, position.line + 1, false)[1]
    return line and compat.byte_offset(line, position.character, encoding)
  end
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  local has_sign = {}
  for _, point in ipairs(points) do
    local row, first, last = point.range.start.line, byte_of(point.range.start), byte_of(point.range["end"])
    if first and last then
      local underline = { end_row = point.range["end"].line, end_col = last, hl_group = "MuliChoicePoint" }
      vim.api.nvim_buf_set_extmark(buffer, namespace, row, first, underline)
    end
    if first and not has_sign[row] then
      has_sign[row] = true
      local sign =
        { sign_text = config.options.choice_sign, sign_hl_group = "MuliChoiceSign", priority = SIGN_PRIORITY }
      vim.api.nvim_buf_set_extmark(buffer, namespace, row, 0, sign)
    end
  end
end

---@param buffer integer
function M.refresh(buffer)
  local client = lsp.client(buffer)
  if not client or not client.initialized or not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  if config.options.code_lenses then
    compat.refresh_lenses(buffer)
  end
  if not config.options.choice_sign or vim.bo[buffer].filetype ~= "muli" then
    return
  end
  local tick = vim.api.nvim_buf_get_changedtick(buffer)
  lsp.ask_about(buffer, "muli/choicePoints", function(_, points)
    if points and vim.api.nvim_buf_is_loaded(buffer) and vim.api.nvim_buf_get_changedtick(buffer) == tick then
      draw(buffer, points, client.offset_encoding)
    end
  end)
end

--- Refreshes every visible buffer once typing pauses: an edit in one file can make a value symbolic in another.
function M.refresh_soon()
  latest_request = latest_request + 1
  local request = latest_request
  vim.defer_fn(function()
    for _, buffer in ipairs(request == latest_request and vim.fn.tabpagebuflist() or {}) do
      M.refresh(buffer)
    end
  end, QUIET_MILLISECONDS)
end

return M
