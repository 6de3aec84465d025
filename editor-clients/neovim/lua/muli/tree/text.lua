-- The words of the tree buffer.
local model = require("muli.tree.model")
local solutions = require("muli.tree.solutions")

local M = {}

local GLYPHS = { choice = "●", value = "◆", exception = "✶", fail = "■", unevaluated = "△" }
local MOST_BINDINGS = 30
local BARS = { "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█" }
local PLOT_COLUMNS = 30

M.FAILURES = {
  explicit = "fail",
  inconsistent = "impossible",
  undecided = "undecided",
  unsupported = "unsupported",
  bound = "bound",
}

--- A buffer line cannot hold a line break, and other control characters would garble it.
---@param text string
---@return string
function M.printable(text)
  return (
    text:gsub("%c", function(character)
      return character == "\n" and "\\n" or character == "\t" and " " or ("\\u%04x"):format(character:byte())
    end)
  )
end

---@param count integer
---@return string
function M.number(count)
  return (("%.0f"):format(count):reverse():gsub("(%d%d%d)", "%1,"):gsub(",(-?)$", "%1"):reverse())
end

---@param count integer
---@param noun string
---@return string
function M.plural(count, noun)
  return ("%s %s%s"):format(M.number(count), noun, count == 1 and "" or "s")
end

---@param text string
---@return boolean
function M.is_number(text)
  return text:gsub("E%-?%d+$", ""):gsub("%.%d+$", ""):find("^%-?%d+$") ~= nil
end

local function file_and_line(location)
  return ("%s:%d"):format(location.path:match("[^/]*$"), location.line)
end

--- `  Roster.muli:16 from line 27`
---@param place { location: table|nil, callers: table[]|nil }
---@param most_callers number|nil one, unless given
---@return string
function M.place(place, most_callers)
  local location = place.location
  if not location then
    return ""
  end
  local parts = { "  " .. file_and_line(location) }
  for count, caller in ipairs(place.callers or {}) do
    if count <= (most_callers or 1) then
      table.insert(parts, caller.path == location.path and "line " .. caller.line or file_and_line(caller))
    end
  end
  return table.concat(parts, " from ")
end

local function closed(node)
  local totals = model.totals(node)
  if totals.unknown > 0 and #node.children == 0 then
    return "  (not sent)"
  end
  local outcome = totals.solutions > 0 and M.plural(totals.solutions, "solution")
    or totals.open + totals.undecided > 0 and "no solution yet"
    or "all fail"
  local size = M.number(totals.size) .. (totals.unknown > 0 and "+" or "")
  return ("  (%s nodes, %s%s)"):format(size, outcome, node.record.pruned and ", pruned" or "")
end

local function outcome_of(record)
  if record.text then
    local cost = record.cost and "  cost " .. M.number(record.cost) or ""
    return ("%s  %s %s"):format(cost, record.kind == "value" and "→" or "throws", record.text)
  elseif record.kind == "fail" then
    local failure = (M.FAILURES[record.reason] or "fail") .. (record.message and ": " .. record.message or "")
    return "  " .. failure .. (record.callers and record.reason == "explicit" and M.place(record) or "")
  end
  return M.place(record)
end

---@param node muli.Node
---@param is_closed boolean
---@return string
function M.node(node, is_closed)
  local record = node.record
  local is_crossed = record.reason == "inconsistent" or record.reason == "bound"
  local glyph = (is_closed or node.is_outdated) and "▸" or is_crossed and "☒" or GLYPHS[record.kind]
  local imposed = record.imposed and (" +%s imposed"):format(M.number(#record.imposed + (record.moreImposed or 0)))
  local rest = (is_closed or node.is_outdated) and closed(node) or outcome_of(record)
  return ("%s %s%s%s"):format(glyph, record.named or record.constraint or "start", imposed or "", rest)
end

---@param stats table
---@return string
function M.stats(stats)
  local parts = { "● " .. M.plural(stats.choices, "choice"), "◆ " .. M.plural(stats.values, "value") }
  if stats.exceptions > 0 then
    table.insert(parts, "✶ " .. M.plural(stats.exceptions, "exception"))
  end
  table.insert(parts, ("■☒ %s failed"):format(M.number(stats.fails)))
  table.insert(parts, ("△ %s unevaluated"):format(M.number(stats.unevaluated)))
  return table.concat(parts, "  ")
end

---@param solution table
---@return string
function M.solution(solution)
  local shown, variables, is_shown = {}, vim.list_extend({}, solution.inputs), {}
  for _, variable in ipairs(vim.list_extend(variables, solutions.bindings(solution))) do
    if #shown == MOST_BINDINGS then
      table.insert(shown, "…")
      break
    end
    shown[#shown + 1] = not is_shown[variable[1]] and variable[1] .. " = " .. variable[2] or nil
    is_shown[variable[1]] = true
  end
  local cost = solution.cost and ("cost %s  "):format(M.number(solution.cost)) or ""
  local text = ("%3d %s %s%s"):format(solution.index + 1, GLYPHS[solution.kind], cost, solution.text)
  return #shown > 0 and ("%s   with %s"):format(text, table.concat(shown, ", ")) or text
end

--- `3 solutions`, or `1,000 of 4,096 solutions`
---@param search muli.Search
---@param count integer
---@return string
function M.listed(search, count)
  local all = model.solution_count(search)
  return (count < all and M.number(count) .. " of " or "") .. M.plural(all, "solution")
end

--- The best cost over time, as a line of bars.
---@param search muli.Search an optimising one
---@return string
function M.costs(search)
  local points = vim.tbl_filter(function(solution)
    return solution.cost ~= nil
  end, search.solutions.all)
  local first, best = points[1], points[#points]
  local low, range = math.min(first.cost, best.cost), math.max(1, math.abs(first.cost - best.cost))
  local time = math.max(search.stats and search.stats.milliseconds or 0, best.milliseconds or 0)
  local bars, reached = {}, 0
  for column = 1, PLOT_COLUMNS do
    while points[reached + 1] and (points[reached + 1].milliseconds or 0) <= time * (column / PLOT_COLUMNS) do
      reached = reached + 1
    end
    bars[column] = reached > 0 and BARS[1 + math.floor((#BARS - 1) * (points[reached].cost - low) / range + 0.5)] or "·"
  end
  local verdict = search.ending and search.ending.complete and "optimum" or "best"
  local plot = ("%s %s %s"):format(M.number(first.cost), table.concat(bars), M.number(best.cost))
  return ("%s %s  %s in %s ms"):format(verdict, M.number(best.cost), plot, M.number(time))
end

return M
