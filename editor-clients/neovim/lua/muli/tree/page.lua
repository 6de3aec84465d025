-- The whole text of the tree buffer: heading, tree, solutions and the program's output.
local answers = require("muli.tree.answers")
local model = require("muli.tree.model")
local outline = require("muli.tree.outline")
local text = require("muli.tree.text")

local M = {}

local MOST_SOLUTIONS = 1000
local MOST_WARNINGS = 20
local STATES = { running = "searching…", stopped = "paused", ended = "unfinished" }
local ENDINGS = { limit = "solution limit", timeout = "time limit", depth = "depth limit", memory = "memory limit" }

local function add(rows, line)
  table.insert(rows, { text = line })
end

local function state_of(program, ending)
  if not ending then
    return STATES[program.state]
  elseif ending.reason == "exhausted" then
    return ending.complete and "complete" or "incomplete"
  end
  return ENDINGS[ending.reason] and "stopped at the " .. ENDINGS[ending.reason] or ending.reason
end

local function add_warnings(rows, program, search)
  local warnings = vim.tbl_filter(function(warning)
    return (warning.search or search.id) == search.id
  end, program.warnings)
  for _, warning in ipairs(vim.list_slice(warnings, 1, MOST_WARNINGS)) do
    local line = vim.trim(text.place(warning) .. "  " .. warning.message)
    table.insert(rows, { text = "! " .. line, location = warning.location })
  end
  local ending = search.ending
  if ending and ending.message and (#warnings == 0 or ending.reason ~= "exhausted") then
    add(rows, "! " .. ending.message)
  end
end

local function add_why(rows, program, search)
  if search.why and not search.hides_why then
    for _, row in ipairs(answers.why(search.why)) do
      table.insert(rows, vim.tbl_extend("force", row, { text = "┊ " .. row.text, highlight = "MuliTreeAnswer" }))
    end
  elseif search.why or model.can_ask_why(program, search) then
    local offer = "? Why is there no solution? Press W, or type :MuliWhy"
    table.insert(rows, { text = offer, asks_why = true, highlight = "MuliTreeAnswer" })
  end
end

local function add_heading(rows, program, search)
  local among = #program.searches > 1 and ("  search %d of %d"):format(search.id, #program.searches) or ""
  add(
    rows,
    ("%s  %s  %s%s  (g? for keys)"):format(search.region, search.strategy, state_of(program, search.ending), among)
  )
  add(rows, search.stats and text.stats(search.stats) or "")
  if search.solutions.best then
    add(rows, text.costs(search))
  end
  add_warnings(rows, program, search)
  if search.truncated and not program.request then
    add(rows, "! Only part of this tree was sent. :MuliDebug can browse all of it.")
  end
end

local function add_solutions(rows, search)
  local count, first = model.solution_count(search), vim.list_slice(search.solutions.all, 1, MOST_SOLUTIONS)
  local listed = count > #first and (", the first %s listed"):format(text.number(#first)) or ""
  add(rows, "")
  add(rows, ("Solutions (%s%s)"):format(text.number(count), listed))
  for _, solution in ipairs(first) do
    local node = search.nodes[solution.node]
    solution.line = solution.line or text.solution(solution)
    table.insert(rows, {
      text = solution.line,
      key = "solution " .. solution.index,
      node = node,
      location = node and (node.record.location or (node.parent and node.parent.record.location)),
    })
  end
end

local function add_output(rows, output)
  if #output == 1 and output[1] == "" then
    return
  end
  add(rows, "")
  add(rows, "Output")
  for index, line in ipairs(output) do
    local path, number, column = line:match("^(.+):(%d+):(%d+): error")
    if line ~= "" or index < #output then
      table.insert(
        rows,
        { text = line, location = path and { path = path, line = tonumber(number), column = tonumber(column) } }
      )
    end
  end
end

---@param program muli.Program
---@return muli.Row[]
function M.rows(program)
  local rows, search = {}, program.shown
  if search then
    add_heading(rows, program, search)
    add_why(rows, program, search)
  else
    add(rows, ("%s  %s"):format(program.name, program.state == "ended" and "no search ran" or "starting…"))
  end
  if program.status then
    add(rows, "! " .. program.status)
  end
  if search and search.root then
    add(rows, "")
    outline.append(rows, search, program.state == "stopped" and search.current or nil)
    add_solutions(rows, search)
  end
  add_output(rows, program.output)
  return rows
end

return M
