-- The options of setup(), and the program that they name.
local M = {}

---@class muli.Options
---@field executable? string
---@field jdk? string
---@field classpath? string[]
---@field source_path? string[]
---@field encoding? string
---@field console? "internalConsole"|"integratedTerminal"|"externalTerminal"
---@field java_files? "lenses"|"all"|false
---@field code_lenses? boolean
---@field explore_lens? boolean
---@field tests_lens? boolean
---@field inlay_hints? boolean
---@field choice_sign? string|false
---@field stream_limit? integer
---@field tree_window? string the Ex command that opens the tree's window
---@field on_attach? fun(client: table, buffer: integer)
---@field capabilities? table

local DEFAULTS = {
  executable = "muli",
  classpath = {},
  source_path = {},
  java_files = "lenses",
  code_lenses = true,
  explore_lens = true,
  tests_lens = true,
  inlay_hints = true,
  choice_sign = "◇",
  stream_limit = 50000,
  tree_window = "botright vsplit",
}

local TYPES = {
  executable = "string",
  jdk = "string",
  classpath = "table",
  source_path = "table",
  encoding = "string",
  console = "string",
  java_files = "string",
  code_lenses = "boolean",
  explore_lens = "boolean",
  tests_lens = "boolean",
  inlay_hints = "boolean",
  choice_sign = "string",
  stream_limit = "number",
  tree_window = "string",
  on_attach = "function",
  capabilities = "table",
}

local MAY_BE_FALSE = { choice_sign = true, java_files = true }
local WORDS = {
  console = { "internalConsole", "integratedTerminal", "externalTerminal" },
  java_files = { "lenses", "all", false },
}

---@type muli.Options
M.options = DEFAULTS

---@param options muli.Options
function M.set(options)
  for name, value in pairs(options) do
    if not TYPES[name] then
      error(("muli.setup: there is no option %q; see :help muli-setup"):format(name), 3)
    elseif type(value) ~= TYPES[name] and not (MAY_BE_FALSE[name] and value == false) then
      error(("muli.setup: %s must be a %s, not a %s"):format(name, TYPES[name], type(value)), 3)
    elseif WORDS[name] and not vim.tbl_contains(WORDS[name], value) then
      error(("muli.setup: %s must be one of %s"):format(name, vim.inspect(WORDS[name])), 3)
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
    encoding = M.options.encoding,
  }
end

---@return table
function M.server_settings()
  local java_files = M.options.java_files == "all" and "full" or "lenses"
  local lenses = { exploreLens = M.options.explore_lens, testsLens = M.options.tests_lens }
  return vim.tbl_extend("error", M.project(), lenses, { javaFiles = java_files })
end

---@param buffer integer
---@return boolean whether the plug-in works in this buffer
function M.is_source(buffer)
  local filetype = vim.bo[buffer].filetype
  return filetype == "muli" or filetype == "java" and M.options.java_files ~= false
end

--- Fills in what a launch configuration leaves to the options.
---@param launch table
---@return table
function M.complete(launch)
  local defaults = { type = "muli", request = "launch", name = launch.region or "Muli" }
  local events = { streamLimit = M.options.stream_limit, compact = true, columns = true, profile = true }
  return vim.tbl_extend("keep", launch, defaults, M.project(), events)
end

return M
