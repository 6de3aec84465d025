-- Turns a search tree into the rows of its buffer. However large the tree, the rows are few enough to redraw often:
-- chains of guards fold into one row, and subtrees that failed or are a tiny part of the whole start closed.
local model = require("muli.tree.model")
local text = require("muli.tree.text")

local M = {}

local SMALL_TREE = 21
local SHORTEST_CHAIN = 3
-- A subtree starts closed if it has less than this share of the nodes, or is indented further than this.
local SMALLEST_SHARE = 1 / 200
local DEEPEST_INDENT = 24
-- Of a very deep way to the current node, this many last steps are shown.
local LAST_STEPS = 8
local MOST_SIBLINGS = 1000
local CONSTRAINTS_LISTED = 3

---@class muli.Row
---@field text string
---@field key string|nil the same for this row after a redraw
---@field node muli.Node|nil
---@field chain muli.Node[]|nil the guards that the row stands for
---@field is_closed boolean|nil
---@field location table|nil
---@field callers table[]|nil
---@field asks_why boolean|nil
---@field highlight string|nil

--- A guard is a choice with one child that goes on, while the others failed at once or have not been tried.
--- A child that was held back by the stream limit may hide anything.
local function survivor(node)
  local found
  for _, child in ipairs(node.children) do
    local kind = child.record.kind
    if child.is_outdated or model.is_lost(child) or kind ~= "unevaluated" and kind ~= "fail" then
      if found then
        return nil
      end
      found = child
    end
  end
  return not model.lacks_children(node) and found or nil
end

local Outliner = {}
Outliner.__index = Outliner

function Outliner:chains_to(node, scope)
  local wanted = self.towards_current[node]
  if node == self.current or self.search.is_open[node] == false or wanted == self.current and wanted then
    return nil
  elseif wanted and scope.indent >= DEEPEST_INDENT and self.current.record.depth - node.record.depth > LAST_STEPS then
    return wanted
  end
  local next_node = not self.is_small and survivor(node) or nil
  return (not wanted or wanted == next_node) and next_node or nil
end

function Outliner:is_open(node, scope)
  local chosen = self.search.is_open[node]
  if #node.children == 0 or chosen ~= nil then
    return chosen and #node.children > 0
  elseif self.is_small or self.towards_current[node] or node == self.current then
    return true
  end
  local totals = model.totals(node)
  local has_failed = totals.solutions + totals.open + totals.undecided == 0
  local hides_failure = has_failed and not scope.has_failed and not self.search.opens_failed
  return not hides_failure and scope.indent < DEEPEST_INDENT and totals.size >= scope.size * SMALLEST_SHARE
end

function Outliner:add_node(node, lead, prefix, is_closed)
  local place = (node.record.location or not node.parent) and node.record or node.parent.record
  table.insert(self.rows, {
    text = lead .. text.node(node, is_closed),
    key = "node " .. node.record.id,
    node = node,
    is_closed = is_closed,
    location = place.location,
    callers = place.callers,
    highlight = node == self.marked and "MuliTreeCurrent" or nil,
  })
  self:add_answer(node, prefix)
end

function Outliner:add_answer(node, prefix)
  local answer = self.search.answer
  for _, row in ipairs(answer and answer.node == node and answer.rows or {}) do
    local dressed = { text = prefix .. "┊ " .. row.text, highlight = "MuliTreeAnswer" }
    table.insert(self.rows, vim.tbl_extend("force", row, dressed))
  end
end

local function constraint_of(node)
  return node.record.named or node.record.constraint
end

function Outliner:add_folded_chain(chain, lead, prefix)
  local constraints, are_guards = {}, true
  for _, node in ipairs(chain) do
    constraints[#constraints + 1] = #constraints < CONSTRAINTS_LISTED and constraint_of(node) or nil
    are_guards = are_guards and survivor(node) ~= nil
  end
  local count = text.plural(#chain, are_guards and "guard" or "choice")
  local more = constraint_of(chain[#chain]) ~= constraints[#constraints] and ", …" or ""
  table.insert(self.rows, {
    text = ("%s▸ %s: %s%s"):format(lead, count, table.concat(constraints, ", "), more),
    key = "node " .. chain[1].record.id,
    node = chain[1],
    chain = chain,
    is_closed = true,
    location = chain[1].record.location,
    callers = chain[1].record.callers,
  })
  self:add_answer(chain[1], prefix)
end

--- An unfolded chain runs straight down, with each guard's other children at its side, so it needs no more indent.
---@return string lead for the row of the chain's end
function Outliner:add_chain(chain, last, lead, prefix, scope)
  for index, guard in ipairs(chain) do
    if not self.search.is_unfolded[guard] then
      self:add_folded_chain(vim.list_slice(chain, index), lead, prefix)
      break
    end
    self:add_node(guard, lead, prefix, false)
    self.rows[#self.rows].chain = chain
    for _, child in ipairs(guard.children) do
      if child ~= (chain[index + 1] or last) then
        self:add_subtree(child, prefix .. "├─", prefix .. "│ ", scope)
      end
    end
    lead = prefix
  end
  return prefix
end

--- Recursion ends at DEEPEST_INDENT below the last subtree that the user opened.
function Outliner:add_subtree(top, lead, prefix, scope)
  local node, chain = top, {}
  if self.search.is_open[top] then
    scope = { indent = 0, size = model.totals(top).size, has_failed = true }
  end
  if not self:is_open(top, scope) then
    return self:add_node(top, lead, prefix, top.record.kind == "choice")
  end
  for next_node in
    function()
      return self:chains_to(node, scope)
    end
  do
    chain[#chain + 1], node = node, next_node
  end
  if #chain >= SHORTEST_CHAIN then
    lead = self:add_chain(chain, node, lead, prefix, scope)
    if self.search.is_open[node] or not self:is_open(node, scope) then
      return self:add_subtree(node, lead, prefix, scope)
    end
  else
    node = top
  end
  self:add_node(node, lead, prefix, false)
  self:add_children(node, prefix, scope)
end

function Outliner:add_children(node, prefix, scope)
  local totals = model.totals(node)
  local inner = { indent = scope.indent + 1, size = scope.size, has_failed = totals.solutions + totals.open == 0 }
  local hidden = node.record.children or #node.children
  for index, child in ipairs(node.children) do
    if index <= MOST_SIBLINGS or child == self.towards_current[node] then
      hidden = hidden - 1
      self:add_subtree(
        child,
        prefix .. (hidden == 0 and "└─" or "├─"),
        prefix .. (hidden == 0 and "  " or "│ "),
        inner
      )
    end
  end
  if hidden > 0 then
    table.insert(self.rows, { text = ("%s└─… %s more"):format(prefix, text.number(hidden)) })
  end
end

--- Appends the rows of the search's tree.
---@param rows muli.Row[]
---@param search muli.Search
---@param marked muli.Node|nil the node to mark, and to open the way to unless another was looked for
function M.append(rows, search, marked)
  local totals, current = model.totals(search.root), search.revealed or marked
  local outliner = { rows = rows, search = search, marked = marked, current = current, towards_current = {} }
  outliner.is_small = totals.size <= SMALL_TREE
  while current and current.parent do
    outliner.towards_current[current.parent], current = current, current.parent
  end
  setmetatable(outliner, Outliner):add_subtree(
    search.root,
    "",
    "",
    { indent = 0, size = totals.size, has_failed = true }
  )
end

return M
