-- The debugger's answers and a node's constraints, as rows that lead to their source.
local text = require("muli.tree.text")

local M = {}

local MOST_LISTED = 200

local function row(line, place)
  return { text = "  " .. line .. text.place(place, math.huge), location = place.location, callers = place.callers }
end

---@param title string
---@param constraints table[]
---@return muli.Row[]
function M.constraints(title, constraints)
  local rows = { { text = title } }
  for _, entry in ipairs(constraints) do
    local tag = entry.case and " (in this case)" or entry.imposed and " (imposed)" or ""
    table.insert(rows, row((entry.named or entry.constraint) .. tag, entry))
  end
  return rows
end

---@param constraints table[]
---@return muli.Row[]
function M.conflict(constraints)
  return M.constraints(#constraints == 1 and "This can never hold:" or "These cannot hold together:", constraints)
end

---@param why table the body of muli/why
---@return muli.Row[]
function M.why(why)
  local is_reduced = why.reduced and #(why.constraints or {}) > 0
  local rows, lines = is_reduced and M.conflict(why.constraints) or {}, not is_reduced and why.lines or {}
  rows[#rows + 1] = why.message and { text = why.message }
  rows[#rows + 1] = #lines > 0 and { text = "The lines that ended the most paths:" } or nil
  for _, line in ipairs(lines) do
    table.insert(rows, row(text.plural(line.failures + (line.impossible or 0), "path"), line))
  end
  return rows
end

---@param comparison table the result of muli/compare
---@return muli.Row[]
function M.comparison(comparison)
  local rows = M.constraints("Only there:", comparison.constraints.node)
  vim.list_extend(rows, M.constraints("Only here:", comparison.constraints.other))
  for _, entry in ipairs(comparison.differences) do
    local there, here = type(entry.node) == "string" and entry.node, type(entry.other) == "string" and entry.other
    table.insert(rows, { text = ("%s: %s there, %s here"):format(entry.name, there or "absent", here or "absent") })
  end
  return rows
end

--- The last constraints on the way to a node, imposed ones too.
---@param node muli.Node
---@return muli.Row[]
function M.path(node)
  local constraints = {}
  while node and #constraints < MOST_LISTED do
    local record, own = node.record, {}
    if node.parent then
      local place = node.parent.record
      own[1] = { constraint = record.named or record.constraint, location = place.location, callers = place.callers }
    end
    for _, imposed in ipairs(record.imposed or {}) do
      table.insert(own, vim.tbl_extend("force", imposed, { imposed = true }))
    end
    own[#own + 1] = record.moreImposed and { constraint = ("… %d more"):format(record.moreImposed), imposed = true }
    constraints, node = vim.list_extend(own, constraints), node.parent
  end
  return M.constraints(node and "The last constraints:" or "Constraints from the top:", constraints)
end

return M
