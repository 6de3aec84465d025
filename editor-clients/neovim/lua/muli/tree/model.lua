-- What is known of a program's searches, built from the search events. Trees can be very deep: nothing here recurses.
local solutions = require("muli.tree.solutions")

local M = {}

M.STRATEGIES = { "dfs", "bfs", "iddfs", "coverage" }

local MOST_OUTPUT_LINES = 1000

---@class muli.Totals
---@field size integer
---@field solutions integer
---@field open integer unevaluated nodes, and those below which nothing is known
---@field unknown integer nodes whose children or outcome the stream limit held back
---@field undecided integer unsupported ones too

---@class muli.Node
---@field record table as the server sent it
---@field parent muli.Node|nil
---@field children muli.Node[] those that have arrived
---@field summed muli.Totals|nil unset while out of date; then the ancestors' are unset too
---@field reported muli.Totals|nil from the server; covers nodes that never arrived
---@field is_outdated boolean|nil it came unevaluated, and the search went on without saying what became of it

---@class muli.Search
---@field id integer
---@field region string
---@field strategy string
---@field nodes table<integer, muli.Node>
---@field root muli.Node|nil
---@field current muli.Node|nil
---@field solutions muli.Solutions
---@field stats table|nil
---@field truncated boolean|nil
---@field ending table|nil the body of muli/searchEnded
---@field is_open table<muli.Node, boolean> the subtrees that the user opened or closed
---@field is_unfolded table<muli.Node, boolean> the guards that the user unfolded
---@field fresh table<muli.Node, boolean> fetched since the program last stopped
---@field unwatched muli.Node[] unevaluated nodes whose evaluation will not be reported
---@field revealed muli.Node|nil a node that was looked for, and is shown until the next stop
---@field why table|nil the body of muli/why for the whole search
---@field answer { node: muli.Node, rows: table[] }|nil

---@class muli.Program
---@field name string
---@field state "running"|"stopped"|"ended"
---@field status string|nil
---@field searches muli.Search[]
---@field by_id table<integer, muli.Search>
---@field shown muli.Search|nil
---@field output string[]
---@field warnings table[]
---@field launch table
---@field profile table|nil
---@field repeat_with_why (fun())|nil runs it again, asking why its searches have no solution
---@field request (fun(command: string, arguments: table, callback: fun(problem: string|nil, result: table)))|nil

---@param name string
---@return muli.Program
function M.new_program(name)
  return { name = name, state = "running", searches = {}, by_id = {}, output = { "" }, warnings = {} }
end

--- Some versions of Neovim decode JSON's null as vim.NIL, which is true in a condition.
local function without_nulls(record)
  for name, value in pairs(record) do
    record[name] = value ~= vim.NIL and value or nil
  end
  return record
end

local function totals_of(counts)
  local found = counts.values + counts.exceptions
  local size = counts.choices + found + counts.fails + counts.unevaluated
  local undecided = (counts.undecided or 0) + (counts.unsupported or 0)
  return { size = size, solutions = found, open = counts.unevaluated, unknown = 0, undecided = undecided }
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

local function forget_totals(node)
  while node and node.summed do
    node.summed, node = nil, node.parent
  end
end

---@param search muli.Search
---@param records table[]
function M.add_nodes(search, records)
  for _, record in ipairs(records) do
    local node = search.nodes[record.id] or create(search, without_nulls(record))
    if node then
      record.named = record.named or node.record.named
      node.record, node.summed, node.is_outdated = without_nulls(record), nil, nil
      node.reported = record.totals and totals_of(record.totals) or node.reported
      forget_totals(node.parent)
      if not search.truncated then
        search.last_streamed = math.max(search.last_streamed, record.id)
      elseif record.kind == "unevaluated" and not (search.is_compact and record.id <= search.last_streamed) then
        table.insert(search.unwatched, node)
      end
    end
  end
end

---@param node muli.Node
---@return boolean
function M.lacks_children(node)
  return #node.children < (node.record.children or 0)
end

--- Whether the node is a failure that may hide solutions.
---@param node muli.Node
---@return boolean
function M.is_lost(node)
  return node.record.reason == "undecided" or node.record.reason == "unsupported"
end

local function sum(node)
  local kind = node.record.kind
  local totals = {
    size = 1,
    solutions = (kind == "value" or kind == "exception") and 1 or 0,
    open = (kind == "unevaluated" or M.lacks_children(node)) and 1 or 0,
    unknown = (node.is_outdated or M.lacks_children(node)) and 1 or 0,
    undecided = M.is_lost(node) and 1 or 0,
  }
  for _, child in ipairs(node.children) do
    for name, count in pairs(child.summed) do
      totals[name] = totals[name] + count
    end
  end
  -- Evaluated nodes only ever get more, so whichever count has more of them is the newer one.
  local reported = node.reported
  if node.is_outdated or not reported or reported.size - reported.open < totals.size - totals.open then
    return totals
  end
  reported.undecided = math.max(reported.undecided, totals.undecided)
  return reported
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
  local region = body.region:gsub("^(.*)%.lambda%$(.+)%$%d+$", "lambda in %1.%2")
  local search = { id = body.search, region = region, strategy = body.strategy, nodes = {} }
  search.solutions, search.is_compact, search.last_streamed, search.unwatched = solutions.new(), body.compact, 0, {}
  search.is_open, search.is_unfolded, search.fresh = {}, {}, {}
  program.by_id[search.id] = search
  table.insert(program.searches, search)
end

local function outdate(nodes)
  for _, node in pairs(nodes) do
    if node.record.kind == "unevaluated" then
      node.is_outdated = true
      forget_totals(node)
    end
  end
end

local function evaluated(stats)
  return stats and stats.choices + stats.values + stats.exceptions + stats.fails or 0
end

local function records_of(body)
  local columns, records = body.columns, {}
  for row, id in ipairs(columns and columns.id or {}) do
    local shared = columns.table[columns.record[row] + 1]
    records[row] = vim.tbl_extend("force", shared, { id = id, parent = columns.parent[row] })
  end
  return columns and records or body.nodes
end

local function grow(search, body)
  if evaluated(body.stats) > evaluated(search.stats) then
    outdate(search.unwatched)
    search.unwatched = {}
  end
  M.add_nodes(search, records_of(body))
  for _, renamed in ipairs(body.renamed or {}) do
    if search.nodes[renamed.id] then
      search.nodes[renamed.id].record.named = renamed.named
    end
  end
  -- The compact form goes on reporting the nodes that it has sent; the full form falls silent about them.
  if body.truncated and not search.truncated and not search.is_compact then
    outdate(search.nodes)
  end
  search.stats, search.truncated = body.stats, search.truncated or body.truncated
  if not search.ending or body.current ~= search.last_current then
    search.current = search.nodes[body.current]
  end
  search.last_current = body.current
end

local OF_PROGRAM = {
  ["muli/searchStarted"] = function(program, body)
    start_search(program, body)
    program.shown = program.by_id[body.search]
  end,
  ["muli/output"] = function(program, body)
    program.output = add_output(program.output, body.output)
  end,
  ["muli/profile"] = function(program, body)
    program.profile = body
  end,
  ["muli/warning"] = function(program, body)
    table.insert(program.warnings, body)
  end,
}

local function add_solutions(search, body)
  solutions.receive(search.solutions, body)
end

local OF_SEARCH = {
  ["muli/searchTree"] = grow,
  ["muli/solution"] = add_solutions,
  ["muli/solutions"] = add_solutions,
  ["muli/solutionColumns"] = add_solutions,
  ["muli/why"] = function(search, body)
    search.why = body
  end,
  ["muli/searchEnded"] = function(search, body)
    search.ending, search.stats, search.current = body, body.stats, nil
  end,
}

M.EVENTS = vim.list_extend(vim.tbl_keys(OF_PROGRAM), vim.tbl_keys(OF_SEARCH))

---@param program muli.Program
---@param event string
---@param body table
function M.apply(program, event, body)
  local search = program.by_id[without_nulls(body).search]
  if OF_PROGRAM[event] then
    OF_PROGRAM[event](program, body)
  elseif search then
    OF_SEARCH[event](search, body)
    program.shown = event == "muli/searchEnded" and program.shown or search
  end
end

---@param search muli.Search
---@return integer
function M.solution_count(search)
  return math.max(#search.solutions.all, search.stats and search.stats.values + search.stats.exceptions or 0)
end

--- Without a stopped debugger to ask, the program has to run again.
---@param program muli.Program
---@param search muli.Search
---@return boolean
function M.can_ask_why(program, search)
  if not search.ending or M.solution_count(search) > 0 then
    return false
  end
  local can_repeat = program.repeat_with_why ~= nil and search.ending.reason == "exhausted"
  return program.state == "stopped" or program.state == "ended" and can_repeat
end

--- The debugger has stopped the program.
---@param program muli.Program
function M.stop(program)
  program.state = "stopped"
  for _, search in ipairs(program.searches) do
    search.fresh, search.revealed = {}, nil
  end
end

return M
