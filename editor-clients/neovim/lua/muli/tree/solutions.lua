-- The solutions of one search. Each shares the start of its path and of its bindings with the one before it, so they
-- take as little room here as in the compact form of the events.
local M = {}

M.LIMIT = 10000

---@class muli.Link
---@field value any
---@field length integer
---@field before muli.Link|nil

---@class muli.Solutions
---@field all table[] the first ones; past the limit of an optimising search, the last place holds the best so far
---@field names string[] of all their variables, in the order in which they appeared
---@field best table|nil

---@return muli.Solutions
function M.new()
  return { all = {}, names = {}, has_name = {}, is_bound = {} }
end

local function extended(before, value)
  return { value = value, before = before, length = (before and before.length or 0) + 1 }
end

local function list_of(link)
  local values = {}
  for index = 1, link and link.length or 0 do
    values[index] = false
  end
  while link do
    values[link.length], link = link.value, link.before
  end
  return values
end

--- Text in which numbers are padded, so that x#10 sorts after x#9.
---@param text string
---@return string
function M.natural(text)
  return (text:gsub("%d+", function(digits)
    return ("0"):rep(20 - #digits) .. digits
  end))
end

--- A decoded JSON object has lost its order.
local function sorted_pairs(object)
  local names = vim.tbl_keys(object or {})
  table.sort(names, function(a, b)
    return M.natural(a) < M.natural(b)
  end)
  return vim.tbl_map(function(name)
    return { name, object[name] }
  end, names)
end

local function note_name(solutions, name)
  if not solutions.has_name[name] then
    solutions.has_name[name] = true
    table.insert(solutions.names, name)
  end
end

local function follow_path(solutions, solution)
  local step = solutions.last_step
  while step and step.length > solution.keep do
    step = step.before
  end
  for _, index in ipairs(solution.steps) do
    step = extended(step, index)
  end
  solutions.last_step, solution.last_step = step, step
end

local function follow_bindings(solutions, solution, is_kept)
  local bound = solutions.last_bound
  while bound and bound.length > solution.keepBindings do
    solutions.is_bound[bound.value[1]], bound = nil, bound.before
  end
  for _, binding in ipairs(solution.bindings) do
    local name = binding[3] or binding[1]
    name = solutions.is_bound[name] and ("%s (%s)"):format(name, binding[1]) or name
    solutions.is_bound[name], bound = true, extended(bound, { name, binding[2] })
    if is_kept then
      note_name(solutions, name)
    end
  end
  solutions.last_bound, solution.last_bound = bound, bound
end

---@param solutions muli.Solutions
---@param solution table an entry of muli/solutions
function M.add(solutions, solution)
  local is_kept = #solutions.all < M.LIMIT or solution.cost ~= nil
  if not is_kept and not solutions.best then
    return
  end
  solution.inputs = sorted_pairs(solution.inputs)
  for _, input in ipairs(solution.inputs) do
    note_name(solutions, input[1])
  end
  follow_path(solutions, solution)
  follow_bindings(solutions, solution, is_kept)
  if is_kept then
    solutions.all[math.min(#solutions.all + 1, M.LIMIT)] = solution
    solutions.best = solution.cost and solution or solutions.best
  end
end

---@param dotted string
---@return integer[]
function M.parse_path(dotted)
  return vim.tbl_map(tonumber, vim.split(dotted, ".", { plain = true, trimempty = true }))
end

---@param solutions muli.Solutions
---@param body table of muli/solution
function M.add_full(solutions, body)
  body.keep, body.steps, body.keepBindings, body.bindings = 0, M.parse_path(body.path), 0, sorted_pairs(body.bindings)
  for _, binding in ipairs(body.bindings) do
    binding[3] = body.names and body.names[binding[1]]
  end
  M.add(solutions, body)
end

---@return integer[] the child indexes from the root
function M.path(solution)
  return list_of(solution.last_step)
end

---@return string[][] pairs of the user's name and the value
function M.bindings(solution)
  return list_of(solution.last_bound)
end

---@return table<string, string> the values of inputs and free variables, by name
function M.variables(solution)
  local values = {}
  for _, variable in ipairs(vim.list_extend(M.bindings(solution), solution.inputs)) do
    values[variable[1]] = variable[2]
  end
  return values
end

return M
