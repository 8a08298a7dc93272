local SIZE = 700

-- Lua has no tuples, so a cell is the number x * ROW + y. An odd ROW spreads the hashes.
local ROW = 10007
local ORIGIN = 5000 * ROW + 5000
local AROUND = { -ROW - 1, -ROW, -ROW + 1, -1, 1, ROW - 1, ROW, ROW + 1 }

local function soup(side)
  local cells, seed = {}, 1
  for x = 0, side - 1 do
    for y = 0, side - 1 do
      seed = seed * 48271 % 2147483647
      if seed % 3 == 0 then cells[ORIGIN + x * ROW + y] = true end
    end
  end
  return cells
end

local function step(cells)
  local neighbours = {}
  for cell in pairs(cells) do
    for i = 1, 8 do
      local near = cell + AROUND[i]
      neighbours[near] = (neighbours[near] or 0) + 1
    end
  end
  local alive, size = {}, 0
  for cell, count in pairs(neighbours) do
    if count == 3 or count == 2 and cells[cell] then
      alive[cell] = true
      size = size + 1
    end
  end
  return alive, size
end

local function main()
  local cells, size, population = soup(150), 0, 0
  for _ = 1, SIZE do
    cells, size = step(cells)
    population = population + size
  end
  print(size .. " " .. population)
end

for _ = 1, tonumber(arg[1] or 1) do main() end
