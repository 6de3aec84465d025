-- What the keys of the tree buffer do. Each action gets the program, the buffer's rows, and the cursor's line.
local answers = require("muli.tree.answers")
local config = require("muli.config")
local model = require("muli.tree.model")
local questions = require("muli.questions")
local source = require("muli.source")
local tests = require("muli.tests")
local window = require("muli.tree.window")

local M = {}

local GUARDS_UNFOLDED_AT_ONCE = 500

local function jump(_, rows, line)
  return (rows[line].asks_why and questions.why or source.jump)(rows[line].location)
end

local function jump_to_caller(_, rows, line)
  source.jump_to_caller(rows[line])
end

local function find()
  vim.ui.input({ prompt = "Find :line, constraint, result, or name = value: " }, function(query)
    return query and query ~= "" and questions.find(query)
  end)
end

local function list_constraints(program, rows, line)
  local search, node = program.shown, rows[line].node
  if not node then
    return config.notify("put the cursor on a node first")
  end
  local is_listed = search.answer and search.answer.node == node and search.answer.is_path
  search.answer = not is_listed and { node = node, rows = answers.path(node), is_path = true } or nil
end

local function copy_as_test(program, rows, line)
  local node, steps = rows[line].node, {}
  if not node or not node.record.text then
    return config.notify("put the cursor on a solution first")
  elseif not program.launch.region or program.shown ~= program.searches[1] then
    return config.notify(
      "a test calls one method on java, so it cannot repeat a search that the program starts; :MuliRun that method"
    )
  end
  while node.parent do
    steps[#steps + 1], node = node.record.index, node.parent
  end
  tests.copy(program.launch, table.concat(vim.fn.reverse(steps), "."))
end

local function preview(...)
  local tree = vim.api.nvim_get_current_win()
  jump(...)
  vim.api.nvim_set_current_win(tree)
end

local function open(program, rows, line)
  local row, search = rows[line], program.shown
  if row.is_closed and row.chain then
    for _, guard in ipairs(vim.list_slice(row.chain, 1, GUARDS_UNFOLDED_AT_ONCE)) do
      search.is_unfolded[guard] = true
    end
  elseif row.is_closed then
    search.is_open[row.node] = true
  end
end

--- As with Vim's own folds: on a leaf, or on something closed already, this closes what is around it.
local function close(program, rows, line)
  local row, search = rows[line], program.shown
  if not row.node then
    return
  end
  local target = (row.is_closed or #row.node.children == 0) and row.node.parent or row.node
  while line > 1 and not (rows[line].node == target or vim.tbl_contains(rows[line].chain or {}, target)) do
    line = line - 1
  end
  local chain = rows[line].chain
  if chain and not rows[line].is_closed then
    for _, guard in ipairs(chain) do
      search.is_unfolded[guard] = nil
    end
  elseif line > 1 then
    search.is_open[chain and chain[1] or target] = false
  end
  while chain and rows[line].node ~= chain[1] do
    line = line - 1
  end
  vim.api.nvim_win_set_cursor(0, { line > 1 and line or vim.fn.line("."), 0 })
end

local function toggle(program, rows, line)
  return (rows[line].is_closed and open or close)(program, rows, line)
end

local function open_all(program)
  local search = program.shown
  if search then
    search.is_open, search.opens_failed = {}, true
    for _, node in pairs(search.nodes) do
      search.is_unfolded[node] = node.record.depth <= GUARDS_UNFOLDED_AT_ONCE or nil
    end
  end
end

local function fold_all(program)
  if program.shown then
    program.shown.is_open, program.shown.is_unfolded, program.shown.opens_failed = {}, {}, false
    program.shown.revealed = nil
  end
end

local function switch_search(step)
  return function(program)
    for index, search in ipairs(program.searches) do
      if search == program.shown then
        program.shown = program.searches[(index - 1 + step) % #program.searches + 1]
        return
      end
    end
  end
end

--- Makes a key of an action that asks the debugger. The action gets `ask`, the search, and the node at the cursor.
local function debugging(action, needs_node)
  return function(program, rows, line)
    local search, node = program.shown, rows[line].node
    if not program.request or not search then
      return config.notify("this key works while debugging; start with :MuliDebug")
    elseif needs_node and not node then
      return config.notify("put the cursor on a node first")
    end
    action(function(command, arguments, on_result)
      window.keep_focus(command == "muli/goto" or command == "muli/explore")
      program.request(command, vim.tbl_extend("keep", arguments, { search = search.id }), function(problem, result)
        if problem then
          window.keep_focus(false)
          return config.notify(problem)
        elseif on_result then
          on_result(result)
        end
        window.update(program)
      end)
    end, search, node)
  end
end

local go_there = debugging(function(ask, search, node)
  ask("muli/goto", { node = node.record.id }, function()
    search.current = node
  end)
end, true)

local function explore(limit)
  return debugging(function(ask, _, node)
    ask("muli/explore", { node = node.record.id, ["until"] = limit })
  end, true)
end

local next_solution = debugging(function(ask, search)
  ask("muli/explore", { node = search.root.record.id, ["until"] = "solution" })
end)

local why = debugging(function(ask, search, node)
  if search.answer and search.answer.node == node and not search.answer.is_path then
    search.answer = nil
    return
  end
  local is_subtree = node.record.kind == "choice"
  ask(is_subtree and "muli/why" or "muli/explain", { node = node.record.id }, function(result)
    search.answer = { node = node, rows = is_subtree and answers.why(result) or answers.conflict(result.conflict) }
  end)
end, true)

local compare = debugging(function(ask, search, node)
  local first = search.compared
  search.compared = not first and node or nil
  if not first then
    return config.notify("now press c on the node to compare with", vim.log.levels.INFO)
  end
  ask("muli/compare", { node = first.record.id, other = node.record.id }, function(result)
    search.answer = { node = node, rows = answers.comparison(result) }
  end)
end, true)

local switch_strategy = debugging(function(ask, search)
  vim.ui.select(model.STRATEGIES, { prompt = "Go on with which strategy?" }, function(strategy)
    return strategy
      and ask("muli/setStrategy", { strategy = strategy }, function()
        search.strategy = strategy
      end)
  end)
end)

local function show_help()
  local lines = vim.tbl_map(function(key)
    return ("%-6s %s"):format(key.lhs, key.help)
  end, M.KEYS)
  vim.lsp.util.open_floating_preview(lines, "", { border = "rounded" })
end

local function hide()
  vim.cmd(vim.fn.winnr("$") > 1 and "close" or "enew")
end

M.KEYS = {
  { lhs = "<CR>", help = "Jump to the source", run = jump },
  { lhs = "p", help = "Show the source, and stay here", run = preview },
  { lhs = "u", help = "Jump to the caller's line; 2u to that one's caller", run = jump_to_caller },
  { lhs = "i", help = "List the constraints down to here, imposed ones too", run = list_constraints },
  { lhs = "W", help = "Why is there no solution?", run = questions.why },
  { lhs = "S", help = "Show the solutions as a table", run = questions.solutions },
  { lhs = "P", help = "Show the profile", run = questions.profile },
  { lhs = "F", help = "Find nodes by line, constraint or value", run = find },
  { lhs = "T", help = "Yank this solution as a JUnit test", run = copy_as_test },
  { lhs = "<Tab>", help = "Open or close the fold", run = toggle },
  { lhs = "za", help = "Open or close the fold", run = toggle },
  { lhs = "zo", help = "Open the fold", run = open },
  { lhs = "zc", help = "Close the fold", run = close },
  { lhs = "zR", help = "Open all guards and failed subtrees", run = open_all },
  { lhs = "zM", help = "Fold as at the start", run = fold_all },
  { lhs = "]]", help = "Show the next search", run = switch_search(1) },
  { lhs = "[[", help = "Show the previous search", run = switch_search(-1) },
  { lhs = "o", help = "Debugging: go there", run = go_there },
  { lhs = "e", help = "Debugging: evaluate this unevaluated node", run = explore("node") },
  { lhs = "x", help = "Debugging: explore from here to a solution", run = explore("solution") },
  { lhs = "X", help = "Debugging: explore everything below", run = explore("exhausted") },
  { lhs = "w", help = "Debugging: why did this branch or subtree fail?", run = why },
  { lhs = "c", help = "Debugging: compare; press it on two nodes", run = compare },
  { lhs = "r", help = "Debugging: run to the next solution", run = next_solution },
  { lhs = "s", help = "Debugging: switch the strategy", run = switch_strategy },
  { lhs = "g?", help = "Show these keys", run = show_help },
  { lhs = "q", help = "Close the window", run = hide },
}

return M
