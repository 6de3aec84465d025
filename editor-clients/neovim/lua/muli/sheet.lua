-- A table in a buffer of its own, sorted by the column under the cursor. There is one; a new table replaces the last.
local batches = require("muli.tree.batches")
local source = require("muli.source")
local text = require("muli.tree.text")

local M = {}

local MOST_ROWS = 1000
local WIDEST_CELL = 48
local GAP = 2
local HEADING_LINES = 2

---@class muli.SheetRow
---@field cells (string|false)[] false where the row has no such thing
---@field place table|nil `location` and `callers`
---@field go (fun())|nil what Enter does, if not jump to the place

---@class muli.Sheet
---@field title string
---@field columns string[]
---@field rows muli.SheetRow[]
---@field counts boolean|nil whether its numbers sort with the largest first; then it starts sorted by the first of them

local buffer, shown

--- Numbers by value, then text. Two longs may be the same as doubles; then their digits decide.
local function key_of(cell)
  local number = text.is_number(cell) and tonumber(cell)
  return { number = number, text = batches.natural(cell) }
end

local function precedes(a, b)
  if a.number and b.number then
    return a.number < b.number or a.number == b.number and a.text ~= b.text and (a.text < b.text) == (a.number >= 0)
  end
  return a.number and true or not b.number and a.text < b.text
end

local function sorted(rows, order)
  local entries = {}
  for index, row in ipairs(rows) do
    local cell = order and row.cells[order.column]
    entries[index] = { row = row, index = index, key = cell and key_of(cell) }
  end
  table.sort(entries, function(a, b)
    if a.key and b.key and (precedes(a.key, b.key) or precedes(b.key, a.key)) then
      return precedes(a.key, b.key) ~= order.is_descending
    elseif not a.key ~= not b.key then
      return not b.key
    end
    return a.index < b.index
  end)
  return vim.tbl_map(function(entry)
    return entry.row
  end, vim.list_slice(entries, 1, MOST_ROWS))
end

local function fitted(cell)
  cell = text.printable(cell or "")
  return vim.fn.strchars(cell) > WIDEST_CELL and vim.fn.strcharpart(cell, 0, WIDEST_CELL - 1) .. "…" or cell
end

local function aligned(grid)
  local widths = {}
  for _, cells in ipairs(grid) do
    for column, cell in ipairs(cells) do
      widths[column] = math.max(widths[column] or 0, vim.api.nvim_strwidth(cell))
    end
  end
  local lines = vim.tbl_map(function(cells)
    local parts = {}
    for column, cell in ipairs(cells) do
      local padding = (" "):rep(widths[column] - vim.api.nvim_strwidth(cell))
      parts[column] = text.is_number(cell) and padding .. cell or cell .. padding
    end
    return (table.concat(parts, (" "):rep(GAP)):gsub(" +$", ""))
  end, grid)
  return lines, widths
end

local function draw()
  local sheet, order = shown.sheet, shown.order
  shown.rows = sorted(sheet.rows, order)
  local grid = { vim.tbl_map(fitted, sheet.columns) }
  if order and grid[1][order.column] then
    grid[1][order.column] = grid[1][order.column] .. (order.is_descending and "↓" or "↑")
  end
  for index, row in ipairs(shown.rows) do
    grid[index + 1] = vim.tbl_map(fitted, row.cells)
  end
  local lines
  lines, shown.widths = aligned(grid)
  table.insert(lines, 1, text.printable(sheet.title) .. "  (s sorts by the column, Enter goes there, q closes)")
  if #sheet.rows > #shown.rows then
    table.insert(lines, ("… %s more; sorting takes all into account"):format(text.number(#sheet.rows - #shown.rows)))
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
end

local function sort_at_cursor()
  local column, left = 1, vim.fn.virtcol(".")
  while shown.widths[column + 1] and left > shown.widths[column] + GAP do
    column, left = column + 1, left - shown.widths[column] - GAP
  end
  local is_descending = shown.sheet.counts == true and column > 1
  if shown.order and shown.order.column == column then
    is_descending = not shown.order.is_descending
  end
  shown.order = { column = column, is_descending = is_descending }
  local start = vim.fn.virtcol(".") - left + 1
  draw()
  vim.cmd(("normal! %dG%d|"):format(HEADING_LINES, start))
end

local function on_row(action)
  return function()
    local row = shown.rows[vim.fn.line(".") - HEADING_LINES]
    return row and action(row)
  end
end

local KEYS = {
  s = sort_at_cursor,
  ["<CR>"] = on_row(function(row)
    return (row.go or source.jump)(row.place and row.place.location)
  end),
  u = on_row(function(row)
    source.jump_to_caller(row.place or {})
  end),
  q = "<Cmd>bwipeout<CR>",
}

local function is_open()
  return buffer ~= nil and vim.api.nvim_buf_is_valid(buffer) and vim.fn.bufwinid(buffer) ~= -1
end

local function create()
  if buffer and vim.api.nvim_buf_is_valid(buffer) then
    vim.api.nvim_buf_delete(buffer, { force = true })
  end
  buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, "muli://table")
  vim.cmd("botright 14split | buffer " .. buffer)
  vim.cmd("setlocal nowrap nonumber norelativenumber nolist nospell cursorline signcolumn=no undolevels=-1")
  for lhs, action in pairs(KEYS) do
    vim.keymap.set("n", lhs, action, { buffer = buffer, nowait = true })
  end
  vim.bo[buffer].filetype = "mulitable"
end

--- Shows a table and goes to it. `build` gives the table now, and at each refresh nil unless it has changed.
---@param build fun(): muli.Sheet|nil
function M.show(build)
  if is_open() then
    vim.api.nvim_set_current_win(vim.fn.bufwinid(buffer))
  else
    create()
  end
  shown = { build = build, sheet = build() }
  shown.order = shown.sheet.counts and { column = 2, is_descending = true } or nil
  draw()
  vim.api.nvim_win_set_cursor(0, { math.min(HEADING_LINES + 1, vim.fn.line("$")), 0 })
end

---@param sheet muli.Sheet
function M.show_fixed(sheet)
  M.show(function()
    local first = sheet
    sheet = nil
    return first
  end)
end

function M.refresh()
  local sheet = is_open() and shown.build()
  if sheet then
    shown.sheet = sheet
    draw()
  end
end

return M
