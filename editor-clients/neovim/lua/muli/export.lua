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

local function csv(found)
  local lines = {}
  local function add(cells, cost, values)
    cells[#cells + 1] = found.best and cost or nil
    table.insert(lines, table.concat(vim.tbl_map(cell, vim.list_extend(cells, values)), ",") .. "\r\n")
  end
  add({ "index", "kind", "result" }, "cost", vim.tbl_map(heading_of, found.names))
  for _, solution in ipairs(found.all) do
    local variables = solutions.variables(solution)
    local values = vim.tbl_map(function(name)
      return variables[name] or ""
    end, found.names)
    add({ integer(solution.index), solution.kind, solution.text }, integer(solution.cost), values)
  end
  return table.concat(lines)
end

local function object(variables)
  local members = vim.tbl_map(function(variable)
    return vim.json.encode(variable[1]) .. ":" .. vim.json.encode(variable[2])
  end, variables)
  return "{" .. table.concat(members, ",") .. "}"
end

local function json(found)
  local entries = vim.tbl_map(function(solution)
    return ('{"index":%d,"kind":"%s","text":%s%s%s,"bindings":%s}'):format(
      solution.index,
      solution.kind,
      vim.json.encode(solution.text),
      solution.cost and ',"cost":' .. integer(solution.cost) or "",
      #solution.inputs > 0 and ',"inputs":' .. object(solution.inputs) or "",
      object(solutions.bindings(solution))
    )
  end, found.all)
  return "[\n" .. table.concat(entries, ",\n") .. "\n]\n"
end

local FORMATS = { csv = csv, json = json }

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
  if file then
    problem = select(2, file:write(format(search.solutions)))
    problem = select(2, file:close()) or problem
  end
  if problem then
    return config.notify("cannot write: " .. problem)
  end
  config.notify(("wrote %s to %s"):format(text.listed(search, #search.solutions.all), path), vim.log.levels.INFO)
end

return M
