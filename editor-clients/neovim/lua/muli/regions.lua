-- Works out what to launch: the search region at the cursor, or else main.
local config = require("muli.config")
local lsp = require("muli.lsp")

local M = {}

local START_MILLISECONDS = 30000

local function innermost(regions, line)
  local best
  for _, region in ipairs(regions) do
    local first, last = region.range.start.line, region.range["end"].line
    if
      first <= line
      and line <= last
      and (not best or last - first <= best.range["end"].line - best.range.start.line)
    then
      best = region
    end
  end
  return best
end

local function choose(regions, line, callback)
  local mains = vim.tbl_filter(function(region)
    return not region.launch.region and not region.launch.searchAt
  end, regions)
  local region = innermost(regions, line) or (#mains == 1 and mains[1]) or (#regions == 1 and regions[1])
  if region then
    return callback(region)
  end
  vim.ui.select(regions, {
    prompt = "Which search region?",
    format_item = function(item)
      return item.name
    end,
  }, function(picked)
    return picked and callback(picked)
  end)
end

local function is_ready(buffer)
  local client = lsp.client(buffer)
  return not client or client.initialized
end

--- Calls back with the current buffer's regions, or tells the user why there are none.
local function ask(all, callback)
  local buffer = vim.api.nvim_get_current_buf()
  local file = vim.api.nvim_buf_get_name(buffer)
  if not config.is_source(buffer) or file == "" then
    return config.notify("this works in a .muli or .java file")
  end
  require("muli").attach(buffer)
  vim.wait(START_MILLISECONDS, function()
    return is_ready(buffer)
  end, 20)
  local client = lsp.client(buffer)
  if not client or not client.initialized then
    return config.notify(select(2, config.executable()) or "the language server did not start; see :checkhealth muli")
  end
  lsp.ask_about(buffer, "muli/regions", function(err, regions)
    if err then
      return config.notify(err.message)
    end
    callback(regions or {}, file, client)
  end, { all = all })
end

--- Calls back with a launch configuration and the client that made it. A Java file declares no free variables, so there
--- every method that can be explored counts.
---@param callback fun(launch: table, client: table)
function M.at_cursor(callback)
  local line = vim.fn.line(".") - 1
  ask(vim.bo.filetype == "java", function(regions, file, client)
    if #regions == 0 then
      -- A file that does not compile has no regions. Launching it shows the compiler's own words for why.
      return callback({ program = file }, client)
    end
    choose(regions, line, function(region)
      callback(region.launch, client)
    end)
  end)
end

--- Calls back with the method at the cursor, or outside any with the file alone.
---@param callback fun(target: table, client: table)
function M.method_at_cursor(callback)
  local line = vim.fn.line(".") - 1
  ask(true, function(regions, file, client)
    local region = innermost(regions, line)
    callback({ program = file, region = region and region.launch.region }, client)
  end)
end

return M
