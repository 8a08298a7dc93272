local floor = math.floor

local ERRANDS = 200
local SIDE = 100
local STEP_X, STEP_Y = { 1, 0, -1, 0 }, { 0, 1, 0, -1 }

local seed = 1

local function random(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end

-- Lua has no tuples, so a spot is the number x * SIDE + y, and a pose is spot * 4 + heading.
local function spot_at(x, y) return x * SIDE + y end
local function spot_of(pose) return floor(pose / 4) end

local Floor = {}
Floor.__index = Floor

function Floor.new(shelf_count)
  local shelves = {}
  for _ = 1, shelf_count do shelves[spot_at(random(SIDE), random(SIDE))] = true end
  return setmetatable({ shelves = shelves }, Floor)
end

function Floor:is_free(x, y)
  return x >= 0 and x < SIDE and y >= 0 and y < SIDE and not self.shelves[spot_at(x, y)]
end

function Floor:random_spot()
  while true do
    local x, y = random(SIDE), random(SIDE)
    if self:is_free(x, y) then return spot_at(x, y) end
  end
end

function Floor:moves_from(pose)
  local spot, heading = spot_of(pose), pose % 4
  local x, y = floor(spot / SIDE) + STEP_X[heading + 1], spot % SIDE + STEP_Y[heading + 1]
  local ahead = self:is_free(x, y) and spot_at(x, y) * 4 + heading or nil
  return { spot * 4 + (heading + 1) % 4, spot * 4 + (heading + 3) % 4, ahead }
end

local function trace_back(came_from, pose)
  local backwards, route = {}, {}
  while pose do backwards[#backwards + 1], pose = pose, came_from[pose] end
  for i = #backwards, 1, -1 do route[#route + 1] = backwards[i] end
  return route
end

local function find_route(hall, start, goal)
  local came_from, frontier = { [start] = false }, { start }
  while frontier[1] do
    local further = {}
    for _, pose in ipairs(frontier) do
      if spot_of(pose) == goal then return trace_back(came_from, pose) end
      for _, move in ipairs(hall:moves_from(pose)) do
        if came_from[move] == nil then came_from[move], further[#further + 1] = pose, move end
      end
    end
    frontier = further
  end
end

local function main()
  seed = 1
  local hall = Floor.new(floor(SIDE * SIDE / 4))
  local robot, wear, moves, unreachable = hall:random_spot() * 4, {}, 0, 0
  for _ = 1, ERRANDS do
    local route = find_route(hall, robot, hall:random_spot())
    if route then
      for _, pose in ipairs(route) do wear[spot_of(pose)] = (wear[spot_of(pose)] or 0) + 1 end
      moves, robot = moves + #route - 1, route[#route]
    else
      unreachable = unreachable + 1
    end
  end

  local worn, most = 0, 0
  for _, visits in pairs(wear) do worn, most = worn + 1, math.max(most, visits) end
  print(("%d %d %d %d"):format(moves, unreachable, worn, most))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
