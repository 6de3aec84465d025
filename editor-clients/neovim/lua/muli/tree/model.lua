-- What is known of a program's searches, built from the search events. Trees can be very deep: nothing here recurses.
local M = {}

M.EVENTS = { "muli/searchStarted", "muli/searchTree", "muli/solution", "muli/searchEnded", "muli/output" }
M.STRATEGIES = { "dfs", "bfs", "iddfs" }

local MOST_SOLUTIONS = 1000
local MOST_OUTPUT_LINES = 1000

---@class muli.Totals
---@field size integer
---@field solutions integer
---@field open integer unevaluated nodes, and choices whose children have not arrived
---@field undecided integer

---@class muli.Node
---@field record table as the server sent it
---@field parent muli.Node|nil
---@field children muli.Node[] those that have arrived
---@field summed muli.Totals|nil unset while out of date; then the ancestors' are unset too
---@field reported muli.Totals|nil from the server; covers nodes that never arrived

---@class muli.Search
---@field id integer
---@field region string
---@field strategy string
---@field nodes table<integer, muli.Node>
---@field root muli.Node|nil
---@field current muli.Node|nil
---@field solutions table[]
---@field stats table|nil
---@field truncated boolean|nil
---@field ending table|nil the body of muli/searchEnded
---@field is_open table<muli.Node, boolean> the subtrees that the user opened or closed
---@field is_unfolded table<muli.Node, boolean> the guards that the user unfolded
---@field fresh table<muli.Node, boolean> fetched since the program last stopped
---@field answer { node: muli.Node, rows: table[] }|nil

---@class muli.Program
---@field name string
---@field state "running"|"stopped"|"ended"
---@field status string|nil
---@field searches muli.Search[]
---@field by_id table<integer, muli.Search>
---@field shown muli.Search|nil
---@field output string[]
---@field request (fun(command: string, arguments: table, callback: fun(problem: string|nil, result: table)))|nil

---@param name string
---@return muli.Program
function M.new_program(name)
  return { name = name, state = "running", searches = {}, by_id = {}, output = { "" } }
end

--- Some versions of Neovim decode JSON's null as vim.NIL, which is true in a condition.
local function without_nulls(record)
  for name, value in pairs(record) do
    record[name] = value ~= vim.NIL and value or nil
  end
  return record
end

local function totals_of(counts)
  local solutions = counts.values + counts.exceptions
  local size = counts.choices + solutions + counts.fails + counts.unevaluated
  return { size = size, solutions = solutions, open = counts.unevaluated, undecided = counts.undecided or 0 }
end

local function create(search, record)
  local parent = search.nodes[record.parent]
  if not parent and search.root then
    return nil
  end
  local node = { record = record, parent = parent, children = {} }
  search.nodes[record.id], search.root = node, search.root or node
  if parent then
    local place = #parent.children
    while place > 0 and parent.children[place].record.index > record.index do
      place = place - 1
    end
    table.insert(parent.children, place + 1, node)
  end
  return node
end

---@param search muli.Search
---@param records table[]
function M.add_nodes(search, records)
  for _, record in ipairs(records) do
    local node = search.nodes[record.id] or create(search, without_nulls(record))
    if node then
      node.record, node.summed = without_nulls(record), nil
      node.reported = record.totals and totals_of(record.totals) or node.reported
      local above = node.parent
      while above and above.summed do
        above.summed, above = nil, above.parent
      end
    end
  end
end

---@param node muli.Node
---@return boolean
function M.lacks_children(node)
  return #node.children < (node.record.children or 0)
end

local function sum(node)
  local kind = node.record.kind
  local totals = {
    size = 1,
    solutions = (kind == "value" or kind == "exception") and 1 or 0,
    open = (kind == "unevaluated" or M.lacks_children(node)) and 1 or 0,
    undecided = node.record.reason == "undecided" and 1 or 0,
  }
  for _, child in ipairs(node.children) do
    for name, count in pairs(child.summed) do
      totals[name] = totals[name] + count
    end
  end
  -- Evaluated nodes only ever get more, so whichever count has more of them is the newer one.
  local reported = node.reported
  return reported and reported.size - reported.open >= totals.size - totals.open and reported or totals
end

---@param node muli.Node
---@return muli.Totals
function M.totals(node)
  local stale = node.summed and {} or { node }
  for _, next_node in ipairs(stale) do
    for _, child in ipairs(next_node.children) do
      stale[#stale + 1] = not child.summed and child or nil
    end
  end
  for index = #stale, 1, -1 do
    stale[index].summed = sum(stale[index])
  end
  return node.summed
end

local function add_output(lines, text)
  local pieces = vim.split(text, "\n", { plain = true })
  lines[#lines] = lines[#lines] .. table.remove(pieces, 1)
  vim.list_extend(lines, pieces)
  if #lines <= MOST_OUTPUT_LINES then
    return lines
  end
  return vim.list_extend({ "… earlier output is left out" }, lines, #lines - MOST_OUTPUT_LINES + 1)
end

local function start_search(program, body)
  local search = { id = body.search, region = body.region, strategy = body.strategy, nodes = {}, solutions = {} }
  search.is_open, search.is_unfolded, search.fresh = {}, {}, {}
  program.by_id[search.id] = search
  table.insert(program.searches, search)
end

local function grow(search, body)
  M.add_nodes(search, body.nodes)
  search.stats, search.truncated = body.stats, search.truncated or body.truncated
  if not search.ending or body.current ~= search.last_current then
    search.current = search.nodes[body.current]
  end
  search.last_current = body.current
end

---@param program muli.Program
---@param event string
---@param body table
function M.apply(program, event, body)
  without_nulls(body)
  if event == "muli/output" then
    program.output = add_output(program.output, body.output)
    return
  elseif event == "muli/searchStarted" then
    start_search(program, body)
  end
  local search = program.by_id[body.search]
  if not search then
    return
  elseif event == "muli/searchEnded" then
    search.ending, search.stats, search.current = body, body.stats, nil
    return
  elseif event == "muli/searchTree" then
    grow(search, body)
  elseif event == "muli/solution" and #search.solutions < MOST_SOLUTIONS then
    table.insert(search.solutions, body)
  end
  program.shown = search
end

--- The debugger has stopped the program.
---@param program muli.Program
function M.stop(program)
  program.state = "stopped"
  for _, search in ipairs(program.searches) do
    search.fresh = {}
  end
end

return M
