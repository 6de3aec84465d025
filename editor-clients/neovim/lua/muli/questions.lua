-- What the user asks of the search on show: why it has no solution, where it spends itself, and what it found.
local config = require("muli.config")
local export = require("muli.export")
local find = require("muli.tree.find")
local model = require("muli.tree.model")
local sheet = require("muli.sheet")
local solutions = require("muli.tree.solutions")
local text = require("muli.tree.text")
local window = require("muli.tree.window")

local M = {}

local MOST_VARIABLES = 100

local function on_search(action)
  return function(...)
    local program = window.program()
    if not program or not program.shown then
      return config.notify("no search has run yet; try :MuliRun")
    end
    action(program, program.shown, ...)
  end
end

M.why = on_search(function(program, search)
  if search.why then
    search.hides_why = not search.hides_why and vim.bo.filetype == "mulitree"
    return window.focus()
  elseif not model.can_ask_why(program, search) then
    return config.notify("this needs a search that has ended without a solution")
  elseif program.state ~= "stopped" then
    return program.repeat_with_why()
  end
  program.request("muli/why", { search = search.id }, function(problem, why)
    if problem then
      return config.notify(problem)
    end
    search.why = why
    window.focus()
    vim.api.nvim_win_set_cursor(0, { 1, 0 })
  end)
end)

local function solutions_sheet(search)
  local found = search.solutions
  local names = vim.list_slice(found.names, 1, MOST_VARIABLES)
  local rows = vim.tbl_map(function(solution)
    local cells = { tostring(solution.index + 1) }
    if found.best then
      table.insert(cells, solution.cost and ("%.0f"):format(solution.cost) or false)
    end
    table.insert(cells, (solution.kind == "exception" and "throws " or "") .. solution.text)
    local variables = solutions.variables(solution)
    for _, name in ipairs(names) do
      table.insert(cells, variables[name] or false)
    end
    local function go()
      window.reveal(search, solution.node, solutions.path(solution))
    end
    return { cells = cells, go = go }
  end, found.all)
  local cut = #names < #found.names and (", %d of %d variables"):format(#names, #found.names) or ""
  return {
    title = ("%s: %s%s"):format(search.region, text.listed(search, #found.all), cut),
    columns = vim.list_extend(found.best and { "#", "cost", "result" } or { "#", "result" }, names),
    rows = rows,
  }
end

--- The table follows the tree: to more solutions, to another search, to the next run.
M.solutions = on_search(function()
  local last_search, newest
  sheet.show(function()
    local search = window.program().shown
    local all = search and search.solutions.all
    if search and (search ~= last_search or all[#all] ~= newest) then
      last_search, newest = search, all[#all]
      return solutions_sheet(search)
    end
  end)
end)

M.export = on_search(function(_, search, path, overwrites)
  export.write(search, path, overwrites)
end)

local function show_profile(profile)
  local rows = vim.tbl_map(function(row)
    local cells = { vim.trim(text.place(row)) }
    for _, count in ipairs({ row.choices, row.failures, row.impossible, row.below }) do
      table.insert(cells, ("%.0f"):format(count))
    end
    table.insert(cells, ("%.1f"):format(row.solverMilliseconds))
    return { cells = cells, place = row }
  end, profile.rows)
  local columns = { "line", "choices", "failures", "impossible", "nodes below", "solver ms" }
  sheet.show_fixed({ title = "Profile", columns = columns, rows = rows, counts = true })
end

M.profile = on_search(function(program)
  if program.request then
    return program.request("muli/profile", vim.empty_dict(), function(problem, profile)
      return (problem and config.notify or show_profile)(problem or profile)
    end)
  elseif not program.profile then
    return config.notify(program.state == "ended" and "this run sent no profile" or "the profile comes at the end")
  end
  show_profile(program.profile)
end)

M.find = on_search(function(program, search, query)
  find.find(program, search, query, function(problem, matches, is_partial)
    if problem or #matches == 0 then
      return config.notify(problem or is_partial and "no match among the nodes that were sent" or "no node matches")
    end
    local rows = vim.tbl_map(function(match)
      local record = match.record
      local function go()
        window.reveal(search, record.id, match.path and match.path())
      end
      local constraint, place = record.named or record.constraint or "start", vim.trim(text.place(record))
      local outcome = record.text or text.FAILURES[record.reason] or record.kind
      return { cells = { tostring(record.id), constraint, outcome, place }, place = record, go = go }
    end, matches)
    local title = ("%s: %s%s"):format(query, text.plural(#rows, "node"), is_partial and ", and maybe more" or "")
    sheet.show_fixed({ title = title, columns = { "node", "constraint", "outcome", "line" }, rows = rows })
  end)
end)

return M
