-- The solutions of one search. Each shares the start of its path and of its bindings with the one before it, so they
-- take as little room here as in the compact form of the events.
local batches = require("muli.tree.batches")

local M = {}

M.LIMIT = 10000
-- A search may never end.
M.ARCHIVE_BYTES = 2 ^ 28

---@class muli.Link
---@field value any
---@field length integer
---@field before muli.Link|nil

---@class muli.Solutions
---@field all table[] the first ones; past the limit of an optimising search, the last place holds the best so far
---@field names string[] of all their variables, in the order in which they appeared
---@field best table|nil
---@field archive string[] the events of them all, packed, for exporting

---@return muli.Solutions
function M.new()
  return { all = {}, names = {}, has_name = {}, is_bound = {}, archive = {}, archived_bytes = 0 }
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

local function follow(solutions, solution, is_kept)
  solution.inputs = solution.inputs and batches.sorted_pairs(solution.inputs) or {}
  for _, input in ipairs(solution.inputs) do
    note_name(solutions, input[1])
  end
  follow_bindings(solutions, solution, is_kept)
  solutions.best = solution.cost and solution or solutions.best
end

---@param solutions muli.Solutions
---@param body table of any event with solutions
function M.receive(solutions, body)
  if solutions.archived_bytes < M.ARCHIVE_BYTES then
    local packed = vim.mpack.encode(body)
    solutions.archive[#solutions.archive + 1], solutions.archived_bytes = packed, solutions.archived_bytes + #packed
  end
  if #solutions.all == M.LIMIT and not solutions.best and not batches.has_costs(body) then
    return
  end
  for _, solution in ipairs(batches.solutions_of(body)) do
    local is_kept = #solutions.all < M.LIMIT or solution.cost ~= nil
    follow_path(solutions, solution)
    follow(solutions, solution, is_kept)
    if is_kept then
      solutions.all[math.min(#solutions.all + 1, M.LIMIT)] = solution
    end
  end
end

--- Visits the archived solutions, which go on past the limit, and have no paths.
---@param solutions muli.Solutions
---@param visit fun(solution: table)
---@return muli.Solutions with the `names` and the `best` of them all
function M.replay(solutions, visit)
  local replayed = M.new()
  for _, packed in ipairs(solutions.archive) do
    for _, solution in ipairs(batches.solutions_of(vim.mpack.decode(packed))) do
      follow(replayed, solution, true)
      visit(solution)
    end
  end
  return replayed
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
  for _, variables in ipairs({ M.bindings(solution), solution.inputs }) do
    for _, variable in ipairs(variables) do
      values[variable[1]] = variable[2]
    end
  end
  return values
end

return M
