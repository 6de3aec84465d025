-- Runs `muli lsp` in Neovim's own client, one server for each project.
local compat = require("muli.compat")
local config = require("muli.config")

local M = {}

local MAVEN = { "pom.xml" }
local GRADLE_SETTINGS = { "settings.gradle", "settings.gradle.kts" }
local ROOT_MARKERS = { ".git", "pom.xml", "build.gradle", "build.gradle.kts", unpack(GRADLE_SETTINGS) }

---@type table<string, integer> client ids by root folder
local clients = {}
---@type table<integer, integer> client ids by buffer
local attached = {}
local has_warned = false

local function has_any(folder, names)
  for _, name in ipairs(names) do
    if compat.uv.fs_stat(folder .. "/" .. name) then
      return true
    end
  end
  return false
end

local function nearest_with(names, path)
  local folder = vim.fn.fnamemodify(path, ":h")
  return folder ~= path and (has_any(folder, names) and folder or nearest_with(names, folder)) or nil
end

--- The modules of a build share one server, so that each sees the others' unsaved text.
local function root_of(file)
  local root = nearest_with(ROOT_MARKERS, file) or vim.fn.fnamemodify(file, ":h")
  while root ~= "/" and has_any(root, MAVEN) and has_any(vim.fn.fnamemodify(root, ":h"), MAVEN) do
    root = vim.fn.fnamemodify(root, ":h")
  end
  local is_gradle_module = not has_any(root, { ".git", "pom.xml", unpack(GRADLE_SETTINGS) })
  return is_gradle_module and nearest_with(GRADLE_SETTINGS, root) or root
end

local function running(id)
  local client = id and vim.lsp.get_client_by_id(id)
  return client and not compat.call(client, "is_stopped") and client or nil
end

---@param buffer integer
---@return table|nil client
function M.client(buffer)
  return running(attached[buffer])
end

local function start(root, hooks)
  local executable, problem = config.executable()
  if not executable then
    if not has_warned then
      config.notify(problem)
    end
    has_warned = true
    return nil
  end
  return compat.start_client(vim.tbl_extend("error", hooks, {
    name = "muli",
    cmd = { executable, "lsp" },
    root_dir = root,
    init_options = config.server_settings(),
    settings = { muli = config.server_settings() },
    capabilities = config.options.capabilities,
  }))
end

--- Attaches the buffer to its project's server, which is started if it does not run.
---@param buffer integer
---@param hooks table `handlers`, `commands`, `on_attach` and `on_exit` for the client
function M.attach(buffer, hooks)
  local file = vim.api.nvim_buf_get_name(buffer)
  if file == "" or vim.bo[buffer].buftype ~= "" then
    return
  end
  -- Someone who only opens a Java file is not told that the program is missing.
  if vim.bo[buffer].filetype == "java" and not config.executable() then
    return
  end
  local root = root_of(file)
  if not running(clients[root]) then
    clients[root] = start(root, hooks)
  end
  attached[buffer] = clients[root]
  if clients[root] then
    vim.lsp.buf_attach_client(buffer, clients[root])
  end
end

--- Sends a request about the document.
---@param buffer integer
---@param method string
---@param handler fun(err: table|nil, result: table|nil)
---@param more table|nil further parameters
function M.ask_about(buffer, method, handler, more)
  local parameters = vim.tbl_extend("error", { textDocument = { uri = vim.uri_from_bufnr(buffer) } }, more or {})
  compat.call(M.client(buffer), "request", method, parameters, handler, buffer)
end

function M.organize_imports()
  local buffer = vim.api.nvim_get_current_buf()
  local client, tick = M.client(buffer), vim.api.nvim_buf_get_changedtick(buffer)
  if not client then
    return config.notify("the language server is not attached to this buffer")
  end
  local top = { line = 0, character = 0 }
  local wanted = { diagnostics = {}, only = { "source.organizeImports" } }
  M.ask_about(buffer, "textDocument/codeAction", function(err, actions)
    if err or vim.api.nvim_buf_get_changedtick(buffer) ~= tick then
      return config.notify(err and err.message or "the buffer changed meanwhile; try again")
    elseif not (actions and actions[1]) then
      return config.notify("the imports need no change", vim.log.levels.INFO)
    end
    vim.lsp.util.apply_workspace_edit(actions[1].edit, client.offset_encoding)
  end, { range = { start = top, ["end"] = top }, context = wanted })
end

return M
