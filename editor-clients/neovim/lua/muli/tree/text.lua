-- The words of the tree buffer.
local model = require("muli.tree.model")

local M = {}

local GLYPHS = { choice = "●", value = "◆", exception = "✶", fail = "■", unevaluated = "△" }
local FAILURES = { explicit = "fail", inconsistent = "impossible", undecided = "undecided" }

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
  return (("%d"):format(count):reverse():gsub("(%d%d%d)", "%1,"):gsub(",$", ""):reverse())
end

---@param count integer
---@param noun string
---@return string
function M.plural(count, noun)
  return ("%s %s%s"):format(M.number(count), noun, count == 1 and "" or "s")
end

---@param location table|nil
---@return string
function M.place(location)
  return location and ("  %s:%d"):format(location.path:match("[^/]*$"), location.line) or ""
end

---@param node muli.Node
---@param is_closed boolean
---@return string
function M.node(node, is_closed)
  local record = node.record
  local glyph = is_closed and "▸" or record.reason == "inconsistent" and "☒" or GLYPHS[record.kind]
  local text = ("%s %s"):format(glyph, record.constraint or "start")
  if is_closed then
    local totals = model.totals(node)
    local outcome = totals.solutions > 0 and M.plural(totals.solutions, "solution")
      or totals.open + totals.undecided > 0 and "no solution yet"
      or "all fail"
    return ("%s  (%s nodes, %s%s)"):format(text, M.number(totals.size), outcome, record.pruned and ", pruned" or "")
  elseif record.text then
    return ("%s  %s %s"):format(text, record.kind == "value" and "→" or "throws", record.text)
  elseif record.kind == "fail" then
    return ("%s  %s"):format(text, FAILURES[record.reason] or "fail")
  end
  return text .. M.place(record.location)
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
  local bindings = {}
  for name, value in pairs(solution.bindings or {}) do
    table.insert(bindings, name .. " = " .. value)
  end
  -- A decoded JSON object has lost its order. Numbers are padded so that x#10 comes after x#9.
  local function key(binding)
    return (binding:gsub("#(%d+)", function(count)
      return ("#%09d"):format(count)
    end))
  end
  table.sort(bindings, function(a, b)
    return key(a) < key(b)
  end)
  local text = ("%3d %s %s"):format(solution.index + 1, GLYPHS[solution.kind], solution.text)
  return #bindings > 0 and ("%s   with %s"):format(text, table.concat(bindings, ", ")) or text
end

return M
