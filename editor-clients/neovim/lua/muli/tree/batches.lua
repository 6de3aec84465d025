-- Solutions come in three forms of event. This makes one of them: the entries of muli/solutions.
local M = {}

--- Text in which numbers are padded, so that x#10 sorts after x#9.
---@param text string
---@return string
function M.natural(text)
  return (text:gsub("%d+", function(digits)
    return ("0"):rep(20 - #digits) .. digits
  end))
end

--- A decoded JSON object has lost its order.
---@param object table<string, string>|nil
---@return string[][]
function M.sorted_pairs(object)
  local names = vim.tbl_keys(object or {})
  table.sort(names, function(a, b)
    return M.natural(a) < M.natural(b)
  end)
  return vim.tbl_map(function(name)
    return { name, object[name] }
  end, names)
end

---@param dotted string
---@return integer[]
function M.parse_path(dotted)
  return vim.tbl_map(tonumber, vim.split(dotted, ".", { plain = true, trimempty = true }))
end

local function compacted(body)
  body.keep, body.steps = 0, M.parse_path(body.path)
  body.keepBindings, body.bindings = 0, M.sorted_pairs(body.bindings)
  for _, binding in ipairs(body.bindings) do
    binding[3] = body.names and body.names[binding[1]]
  end
  return body
end

local function rows_of(columns)
  local rows = {}
  for row, node in ipairs(columns.node) do
    rows[row] = { node = node, index = columns.index + row - 1, text = columns.text[row] }
    for name, value in pairs(columns.table[columns.record[row] + 1]) do
      rows[row][name] = value
    end
  end
  return rows
end

--- Uses the body up.
---@param body table of muli/solution, muli/solutions or muli/solutionColumns
---@return table[]
function M.solutions_of(body)
  return body.solutions or body.table and rows_of(body) or { compacted(body) }
end

---@param body table
---@return boolean
function M.has_costs(body)
  for _, solution in ipairs(body.solutions or body.table or { body }) do
    if solution.cost then
      return true
    end
  end
  return false
end

return M
