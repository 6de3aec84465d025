-- The options of setup(), and the program that they name.
local M = {}

---@class muli.Options
---@field executable? string
---@field jdk? string
---@field classpath? string[]
---@field source_path? string[]
---@field code_lenses? boolean
---@field choice_sign? string|false
---@field stream_limit? integer
---@field tree_window? string the Ex command that opens the tree's window
---@field on_attach? fun(client: table, buffer: integer)
---@field capabilities? table

local DEFAULTS = {
  executable = "muli",
  classpath = {},
  source_path = {},
  code_lenses = true,
  choice_sign = "◇",
  stream_limit = 50000,
  tree_window = "botright vsplit",
}

local TYPES = {
  executable = "string",
  jdk = "string",
  classpath = "table",
  source_path = "table",
  code_lenses = "boolean",
  choice_sign = "string",
  stream_limit = "number",
  tree_window = "string",
  on_attach = "function",
  capabilities = "table",
}

---@type muli.Options
M.options = DEFAULTS

---@param options muli.Options
function M.set(options)
  for name, value in pairs(options) do
    if not TYPES[name] then
      error(("muli.setup: there is no option %q; see :help muli-setup"):format(name), 3)
    elseif type(value) ~= TYPES[name] and not (name == "choice_sign" and value == false) then
      error(("muli.setup: %s must be a %s, not a %s"):format(name, TYPES[name], type(value)), 3)
    end
  end
  M.options = vim.tbl_extend("force", DEFAULTS, options)
end

---@param message string
---@param level? integer
function M.notify(message, level)
  vim.notify("Muli: " .. message, level or vim.log.levels.WARN)
end

local function absolute(path)
  return (vim.fn.fnamemodify(path, ":p"):gsub("(.)/$", "%1"))
end

---@return string|nil path, string|nil problem
function M.executable()
  local name = M.options.executable
  local path = vim.fn.exepath(name:find("/") and absolute(name) or name)
  if path ~= "" then
    return path
  end
  return nil, ('cannot run %q. Install Muli, or name it: require("muli").setup({ executable = "…" })'):format(name)
end

--- What the language server and each launch need to know about the project.
---@return table
function M.project()
  return {
    jdk = M.options.jdk and absolute(M.options.jdk),
    classpath = vim.tbl_map(absolute, M.options.classpath),
    sourcePath = vim.tbl_map(absolute, M.options.source_path),
  }
end

--- Fills in what a launch configuration leaves to the options.
---@param launch table
---@return table
function M.complete(launch)
  local defaults = { type = "muli", request = "launch", name = launch.region or "Muli" }
  return vim.tbl_extend("keep", launch, defaults, M.project(), { streamLimit = M.options.stream_limit })
end

return M
