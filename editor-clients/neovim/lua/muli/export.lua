-- Solutions as CSV and JSON, in the forms of `muli search --format`.
local config = require("muli.config")
local solutions = require("muli.tree.solutions")
local text = require("muli.tree.text")

local M = {}

--- A spreadsheet takes a cell that starts like a formula for one, unless an apostrophe comes first.
local function cell(value)
  value = (value:find("^[=+%-@\t\r]") and not text.is_number(value)) and "'" .. value or value
  return value:find('[",\r\n]') and '"' .. value:gsub('"', '""') .. '"' or value
end

local function integer(value)
  return value and ("%.0f"):format(value) or ""
end

local function heading_of(name)
  return vim.tbl_contains({ "index", "kind", "result", "cost" }, name) and name .. " (variable)" or name
end

local function csv(found, write)
  local whole = solutions.replay(found, function() end)
  local function line(cells, cost, value_of)
    cells[#cells + 1] = whole.best and cost or nil
    for _, name in ipairs(whole.names) do
      cells[#cells + 1] = value_of(name) or ""
    end
    for place, value in ipairs(cells) do
      cells[place] = cell(value)
    end
    return table.concat(cells, ",") .. "\r\n"
  end
  write(line({ "index", "kind", "result" }, "cost", heading_of))
  return function(solution)
    local variables = solutions.variables(solution)
    write(line({ integer(solution.index), solution.kind, solution.text }, integer(solution.cost), function(name)
      return variables[name]
    end))
  end, ""
end

local function object(variables)
  local members = vim.tbl_map(function(variable)
    return vim.json.encode(variable[1]) .. ":" .. vim.json.encode(variable[2])
  end, variables)
  return "{" .. table.concat(members, ",") .. "}"
end

local function json(_, write)
  local separator = ""
  write("[\n")
  return function(solution)
    write(('%s{"index":%d,"kind":"%s","text":%s%s%s,"bindings":%s}'):format(
      separator,
      solution.index,
      solution.kind,
      vim.json.encode(solution.text),
      solution.cost and ',"cost":' .. integer(solution.cost) or "",
      #solution.inputs > 0 and ',"inputs":' .. object(solution.inputs) or "",
      object(solutions.bindings(solution))
    ))
    separator = ",\n"
  end, "\n]\n"
end

-- Each writes the file's start, and returns what writes one solution, and the file's end.
local FORMATS = { csv = csv, json = json }

---@return integer count, string|nil problem
local function write_file(file, format, found)
  local count, problem = 0, nil
  local function write(piece)
    problem = problem or select(2, file:write(piece))
  end
  local write_solution, ending = format(found, write)
  solutions.replay(found, function(solution)
    write_solution(solution)
    count = count + 1
  end)
  write(ending)
  return count, select(2, file:close()) or problem
end

---@param search muli.Search
---@param path string
---@param overwrites boolean
function M.write(search, path, overwrites)
  local format = FORMATS[vim.fn.fnamemodify(path, ":e"):lower()]
  if not format then
    return config.notify("name a file that ends in .csv or .json")
  elseif not overwrites and vim.fn.getftype(path) ~= "" then
    return config.notify(path .. " exists; add ! to overwrite it")
  end
  local file, problem = io.open(path, "wb")
  local count
  if file then
    vim.cmd("echo 'Muli: writing…' | redraw")
    count, problem = write_file(file, format, search.solutions)
  end
  if problem then
    return config.notify("cannot write: " .. problem)
  elseif search.solutions.archived_bytes >= solutions.ARCHIVE_BYTES then
    local message = "%s has only the first %s, as the editor keeps no more; `muli search --format` writes them all"
    return config.notify(message:format(path, text.listed(search, count)))
  end
  config.notify(("wrote %s to %s"):format(text.listed(search, count), path), vim.log.levels.INFO)
end

return M
