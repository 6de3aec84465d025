-- Finds nodes by line, constraint or value: among those that have arrived, and past the stream limit in the debugger.
local batches = require("muli.tree.batches")
local solutions = require("muli.tree.solutions")

local M = {}

local MOST_MATCHES = 1000

---@class muli.Match
---@field record table of the node, or as much of it as a solution tells
---@field path (fun(): integer[])|nil leads to a node that may not have arrived

local function dense(text)
  return (text:gsub("%s+", ""))
end

--- `:16`, `line 16` and `Roster.muli:16` mean a line. Anything else is part of a constraint or a value.
local function parse(text)
  local file, line = text:match("^(.*):(%d+)$")
  if line and (file == "" or file:find("%.muli$") or file:find("%.java$")) then
    return { file = file, line = tonumber(line) }
  end
  return { file = "", line = tonumber(text:match("^line%s+(%d+)$") or ""), text = text, dense = dense(text) }
end

local function matches(query, record)
  local function is_at(location)
    local is_in_file = location and (query.file == "" or vim.endswith("/" .. location.path, "/" .. query.file))
    return is_in_file and location.line == query.line
  end
  local function has(text)
    return text and dense(text):find(query.dense, 1, true)
  end
  for _, part in ipairs(vim.list_extend({ record }, record.imposed or {})) do
    if query.line and (is_at(part.location) or #vim.tbl_filter(is_at, part.callers or {}) > 0) then
      return true
    elseif not query.line and (has(part.named) or has(part.constraint) or has(part.text)) then
      return true
    end
  end
  return false
end

local function in_tree(search, query, add)
  local stack = { search.root }
  while #stack > 0 do
    local node = table.remove(stack)
    if matches(query, node.record) then
      add(node.record)
    end
    for index = #node.children, 1, -1 do
      table.insert(stack, node.children[index])
    end
  end
end

--- `name = value` finds the solutions in which a variable has exactly that value.
local function in_solutions(search, query, add)
  local name, value = query.dense:match("^([^=]+)==?(.+)$")
  local is_binding = search.solutions.has_name[name or false]
  for _, solution in ipairs(search.solutions.all) do
    local record = { id = solution.node, kind = solution.kind, text = solution.text }
    if matches(query, record) or is_binding and dense(solutions.variables(solution)[name] or "") == value then
      add(search.nodes[record.id] and search.nodes[record.id].record or record, function()
        return solutions.path(solution)
      end)
    end
  end
end

local function in_debugger(program, search, query, add, callback)
  local criteria = query.line and { { line = query.line } } or { { constraint = query.text }, { value = query.text } }
  local waiting, is_partial, failure = #criteria, false, nil
  for _, arguments in ipairs(criteria) do
    arguments.search, arguments.limit = search.id, MOST_MATCHES
    program.request("muli/find", arguments, function(problem, result)
      for index, record in ipairs(problem and {} or result.nodes) do
        if matches(query, record) then
          add(record, function()
            return batches.parse_path(result.paths[index])
          end)
        end
      end
      waiting, failure, is_partial = waiting - 1, failure or problem, is_partial or not problem and result.truncated
      return waiting == 0 and callback(failure, is_partial)
    end)
  end
end

---@param program muli.Program
---@param search muli.Search
---@param text string
---@param callback fun(problem: string|nil, matches: muli.Match[], is_partial: boolean)
function M.find(program, search, text, callback)
  local query, found, is_found, has_more = parse(vim.trim(text)), {}, {}, false
  local function add(record, path)
    if not is_found[record.id] then
      has_more = #found == MOST_MATCHES
      is_found[record.id], found[#found + 1] = true, not has_more and { record = record, path = path } or nil
    end
  end
  local function finish(problem, is_partial)
    if not query.line then
      in_solutions(search, query, add)
    end
    in_tree(search, query, add)
    callback(problem, found, is_partial or has_more)
  end
  if search.truncated and program.request then
    return in_debugger(program, search, query, add, finish)
  end
  finish(nil, search.truncated)
end

return M
