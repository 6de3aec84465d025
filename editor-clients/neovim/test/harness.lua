-- Runs the cases of $SUITE in order, and writes their results to $RESULTS. A suite gets the helpers below.
local t = { notifications = {} }
local results = {}
local patience = 1000 * tonumber(vim.env.MULI_TEST_PATIENCE or 60)

vim.opt.runtimepath:prepend(vim.env.PLUGIN)
vim.o.columns, vim.o.hidden = 200, true

local deprecations = {}
function vim.deprecate(name)
  local caller = debug.traceback("", 3)
  -- nvim-dap's own calls are not ours to mend.
  if not (vim.env.NVIM_DAP_DIR and caller:match("[^\n]*\n[^\n]*\n([^\n]*)"):find("/lua/dap")) then
    table.insert(deprecations, name .. caller)
  end
end

function vim.notify(message)
  table.insert(t.notifications, message)
end

function t.equal(actual, expected)
  assert(
    vim.deep_equal(actual, expected),
    ("expected %s\nbut got %s"):format(vim.inspect(expected), vim.inspect(actual))
  )
end

--- Waits until the check raises no error.
function t.eventually(check)
  vim.wait(patience, function()
    return (pcall(check))
  end, 50)
  check()
end

local function find(lines, text)
  for number, line in ipairs(lines) do
    if line:find(text, 1, true) then
      return number
    end
  end
  error(("no line has %q in:\n%s"):format(text, table.concat(vim.list_slice(lines, 1, 80), "\n")))
end

function t.tree()
  return vim.fn.getbufline("muli://tree", 1, "$")
end

function t.tree_shows(text)
  t.eventually(function()
    find(t.tree(), text)
  end)
end

--- One column of the table in the current buffer.
function t.column(number)
  return vim.tbl_map(function(line)
    return vim.fn.split(vim.trim(line), [[\s\{2,}]])[number]
  end, vim.fn.getline(3, "$"))
end

function t.notified(text)
  t.eventually(function()
    find(t.notifications, text)
  end)
  t.notifications = {}
end

--- Puts the cursor on the first line of the current buffer that has the text.
function t.cursor_to(text)
  vim.api.nvim_win_set_cursor(0, { find(vim.fn.getline(1, "$"), text), 0 })
end

function t.edit(file, text)
  vim.cmd("1wincmd w")
  if vim.fn.expand("%:t") ~= file then
    vim.cmd("edit " .. file)
  end
  t.cursor_to(text)
end

function t.press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "mtx", false)
end

function t.press_in_tree(text, keys)
  t.tree_shows(text)
  vim.cmd("MuliTree")
  t.cursor_to(text)
  t.press(keys)
end

function t.case(name, run)
  vim.v.errmsg = ""
  local _, problem = xpcall(function()
    run()
    t.equal(vim.v.errmsg, "")
    t.equal(t.notifications, {})
  end, tostring)
  table.insert(results, { name = name, problem = problem and problem .. "\n" .. vim.inspect(t.notifications) })
  t.notifications = {}
  -- The cases build on each other, so after a failure the rest would mostly wait in vain.
  patience = problem and 3000 or patience
end

dofile(("%s/test/%s.lua"):format(vim.env.PLUGIN, vim.env.SUITE))(t)
t.case("nothing deprecated was called", function()
  t.equal(deprecations, {})
end)
vim.fn.writefile({ vim.json.encode(results) }, vim.env.RESULTS)
