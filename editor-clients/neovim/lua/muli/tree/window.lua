-- The tree's buffer and window. There is one; it shows the program that was started last.
local compat = require("muli.compat")
local config = require("muli.config")
local model = require("muli.tree.model")
local page = require("muli.tree.page")
local sheet = require("muli.sheet")
local source = require("muli.source")
local text = require("muli.tree.text")

local M = {}

local REDRAW_MILLISECONDS = 100
local NODES_PER_REQUEST = 400
local MOST_NODES_PER_REQUEST = 20000
-- A path may go on for a million nodes; below this depth, only opening a subtree loads more.
local DEEPEST_LOADED = 5000
local WINDOW_OPTIONS = "nowrap nonumber norelativenumber nolist nospell nofoldenable cursorline signcolumn=no"

local namespace = vim.api.nvim_create_namespace("muli.tree")
---@type muli.Program|nil
local program
---@type muli.Row[]
local rows = {}
local buffer, last_current
local is_redraw_due, is_loading, wants_focus = false, false, false
local pause = REDRAW_MILLISECONDS

local function visible_window()
  local id = buffer and vim.api.nvim_buf_is_loaded(buffer) and vim.fn.bufwinid(buffer) or -1
  return id ~= -1 and id or nil
end

local function create_buffer()
  if buffer and vim.api.nvim_buf_is_valid(buffer) then
    vim.api.nvim_buf_delete(buffer, { force = true })
  end
  buffer, rows = vim.api.nvim_create_buf(false, true), {}
  vim.api.nvim_buf_set_name(buffer, "muli://tree")
  vim.bo[buffer].undolevels = -1
  for _, key in ipairs(require("muli.tree.keys").KEYS) do
    vim.keymap.set("n", key.lhs, function()
      key.run(program, rows, vim.fn.line("."))
      M.redraw()
    end, { buffer = buffer, nowait = true, desc = key.help })
  end
  vim.bo[buffer].filetype = "mulitree"
end

local function open_window()
  if not buffer or not vim.api.nvim_buf_is_loaded(buffer) then
    create_buffer()
  end
  if not visible_window() then
    local previous = vim.api.nvim_get_current_win()
    vim.cmd(config.options.tree_window)
    vim.api.nvim_win_set_buf(0, buffer)
    vim.cmd("setlocal " .. WINDOW_OPTIONS)
    vim.api.nvim_set_current_win(previous)
  end
end

--- Replaces only the lines that changed, so that the window does not scroll.
local function write(old, new)
  local first, kept = 1, 0
  while old[first] and new[first] and old[first].text == new[first].text do
    first = first + 1
  end
  while kept <= math.min(#old, #new) - first and old[#old - kept].text == new[#new - kept].text do
    kept = kept + 1
  end
  local lines = {}
  for index = first, #new - kept do
    table.insert(lines, text.printable(new[index].text))
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, first - 1, -1 - kept, false, lines)
  vim.bo[buffer].modifiable = false
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for index, row in ipairs(new) do
    if row.highlight then
      vim.api.nvim_buf_set_extmark(buffer, namespace, index - 1, 0, { end_row = index, hl_group = row.highlight })
    end
  end
end

local function move_cursor(window, key)
  for index, row in ipairs(key and rows or {}) do
    if row.key == key then
      return index ~= vim.api.nvim_win_get_cursor(window)[1] and vim.api.nvim_win_set_cursor(window, { index, 0 })
    end
  end
end

local function needs_loading(search, node)
  if node.record.depth > DEEPEST_LOADED and not search.is_open[node] then
    return false
  end
  local is_incomplete = model.lacks_children(node) and not node.was_asked
  return not node.record.pruned and (is_incomplete or (model.totals(node).open > 0 and not search.fresh[node]))
end

local function fetch(search, node, on_arrival)
  local limit = math.min(MOST_NODES_PER_REQUEST, NODES_PER_REQUEST + (node.record.children or 0))
  is_loading, node.was_asked, search.fresh[node] = true, true, true
  local arguments = { search = search.id, node = node.record.id, depth = limit, limit = limit }
  program.request("muli/subtree", arguments, function(problem, result)
    is_loading = false
    if problem then
      return config.notify(problem)
    end
    model.add_nodes(search, result.nodes)
    for _, record in ipairs(result.nodes) do
      search.fresh[search.nodes[record.id] or node] = true
    end
    on_arrival()
  end)
end

--- Past the stream limit, nodes no longer arrive by themselves: this asks for those of the first row that needs it.
local function load_missing(search)
  for _, row in ipairs(rows) do
    if row.node and needs_loading(search, row.node) then
      return fetch(search, row.node, function()
        M.update(program)
      end)
    end
  end
end

function M.redraw()
  local window = visible_window()
  if not program or not buffer or not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  local start, old, search = compat.uv.hrtime(), rows, program.shown
  local under_cursor = window and old[vim.api.nvim_win_get_cursor(window)[1]] or {}
  local current = program.state == "stopped" and search and search.current or nil
  rows = page.rows(program)
  write(old, rows)
  if window then
    move_cursor(window, current and current ~= last_current and "node " .. current.record.id or under_cursor.key)
  end
  last_current = current or last_current
  sheet.refresh()
  -- However fast events come, redrawing takes at most a quarter of the time.
  pause = math.max(REDRAW_MILLISECONDS, math.floor(3 * (compat.uv.hrtime() - start) / 1e6))
  if search and search.truncated and program.state == "stopped" and not is_loading then
    load_missing(search)
  end
end

--- Redraws soon, if that is the program being shown.
---@param changed muli.Program
function M.update(changed)
  if changed == program and not is_redraw_due then
    is_redraw_due = true
    vim.defer_fn(function()
      is_redraw_due = false
      M.redraw()
    end, pause)
  end
end

--- Takes one of the program's events.
---@param sender muli.Program
---@param event string
---@param body table
function M.receive(sender, event, body)
  model.apply(sender, event, body)
  if event == "muli/warning" and sender == program then
    source.warn(body)
  end
  M.update(sender)
end

---@return muli.Program|nil
function M.program()
  return program
end

--- Shows a program, and leaves the cursor where it is.
---@param shown muli.Program
function M.show(shown)
  if shown ~= program then
    source.clear_warnings()
  end
  program, is_loading = shown, false
  open_window()
  M.redraw()
end

--- Lets a program take the place of the last one, if that is on show.
---@param shown muli.Program
function M.replace(shown)
  if visible_window() then
    M.show(shown)
  end
end

function M.focus()
  if not program then
    return config.notify("no search has run yet; try :MuliRun")
  end
  open_window()
  M.redraw()
  vim.api.nvim_set_current_win(visible_window())
end

local function show_node(search, node)
  program.shown, search.revealed = search, node
  local above = node.parent
  while above do
    search.is_open[above], above = search.is_open[above] or nil, above.parent
  end
  M.focus()
  move_cursor(visible_window(), "node " .. node.record.id)
end

local function deepest_known(search, path)
  local node = search.root
  for _, index in ipairs(path) do
    local child = vim.tbl_filter(function(each)
      return each.record.index == index
    end, node.children)[1]
    if not child then
      break
    end
    node = child
  end
  return node
end

--- Goes to a node in the tree. If it has not arrived, the way to it is fetched first.
---@param search muli.Search
---@param id integer
---@param path integer[]|nil
---@param last_asked muli.Node|nil
function M.reveal(search, id, path, last_asked)
  local node = search.nodes[id]
  if program.by_id[search.id] ~= search then
    return config.notify("that search belongs to an earlier run")
  elseif node then
    return show_node(search, node)
  end
  node = path and program.request and deepest_known(search, path)
  if not node or node == last_asked then
    return config.notify(("node %d is not part of the tree that was kept"):format(id))
  end
  fetch(search, node, function()
    M.reveal(search, id, path, node)
  end)
end

--- nvim-dap moves the cursor to the source at each stop. After a stop that a key in the tree caused, it comes back.
---@param is_wanted boolean
function M.keep_focus(is_wanted)
  wants_focus = is_wanted
end

function M.take_focus_back()
  if wants_focus and visible_window() then
    vim.api.nvim_set_current_win(visible_window())
  end
  wants_focus = false
end

return M
