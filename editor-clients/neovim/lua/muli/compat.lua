-- Everything that differs between Neovim 0.7 and today's, so that no version sees a deprecated call.
local M = {}

M.uv = vim.uv or vim.loop

---@param config table
---@return integer|nil client_id
function M.start_client(config)
  if vim.fn.has("nvim-0.11") == 1 then
    return vim.lsp.start(config, { attach = false })
  end
  return vim.lsp.start_client(config)
end

--- Calls a method of a language client. Before 0.11 these were closures, which take no `self`.
---@param client table
---@param method string
function M.call(client, method, ...)
  if vim.fn.has("nvim-0.11") == 1 then
    return client[method](client, ...)
  end
  return client[method](...)
end

---@param buffer integer
function M.refresh_lenses(buffer)
  if vim.lsp.codelens.enable then
    return vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  vim.api.nvim_buf_call(buffer, function()
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end)
end

--- Neovim has them from 0.10 on.
---@param buffer integer
function M.show_inlay_hints(buffer)
  if vim.fn.has("nvim-0.10") == 1 then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
end

---@param level "start"|"ok"|"info"|"warn"|"error"
function M.report_health(level, ...)
  local health = vim.health or require("health")
  return (health[level] or health["report_" .. level])(...)
end

--- How many bytes the first `units` of a line take.
---@param line string
---@param units integer
---@param encoding "utf-8"|"utf-16"|"utf-32"
---@return integer
function M.byte_offset(line, units, encoding)
  if encoding == "utf-8" then
    return math.min(units, #line)
  end
  for start, character in line:gmatch("()([^\128-\191][\128-\191]*)") do
    if units <= 0 then
      return start - 1
    end
    units = units - ((#character == 4 and encoding == "utf-16") and 2 or 1)
  end
  return #line
end

return M
