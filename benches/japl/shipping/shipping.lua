local max, min = math.max, math.min

local VANS = 25000
local DOCK_SIZE = 16
local STAMPS = { 1, 4, 9, 25 }

local seed = 1

local function random(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end

local function postage_of(parcel) return 5 + 2 * parcel.weight end

-- Each row of `best` is filled as it is made, with the entry for a room of 0 at index 1.
local function choose_load(parcels, capacity)
  local above = {}
  for room = 1, capacity + 1 do above[room] = 0 end
  local best = { above }
  for i = 1, #parcels do
    local row, weight, fee = {}, parcels[i].weight, parcels[i].fee
    for room = 1, capacity + 1 do
      row[room] = weight < room and max(above[room], above[room - weight] + fee) or above[room]
    end
    best[i + 1], above = row, row
  end

  local chosen, left = {}, capacity + 1
  for i = #parcels, 1, -1 do
    if best[i + 1][left] ~= best[i][left] then chosen[i], left = true, left - parcels[i].weight end
  end
  return chosen
end

local function fewest_stamps(postage)
  local fewest = { 0 }
  for amount = 2, postage + 1 do fewest[amount] = postage end
  for i = 1, #STAMPS do
    local stamp = STAMPS[i]
    for amount = stamp + 1, postage + 1 do
      fewest[amount] = min(fewest[amount], fewest[amount - stamp] + 1)
    end
  end
  return fewest[postage + 1]
end

local Depot = {}
Depot.__index = Depot

function Depot.new()
  return setmetatable({ dock = {}, shipped = 0, earned = 0, stamps = 0 }, Depot)
end

function Depot:refill()
  local dock = self.dock
  for i = #dock + 1, DOCK_SIZE do dock[i] = { weight = 1 + random(20), fee = 10 + random(90) } end
end

function Depot:send(capacity)
  local chosen, waiting = choose_load(self.dock, capacity), {}
  for i, parcel in ipairs(self.dock) do
    if chosen[i] then
      self.shipped = self.shipped + 1
      self.earned = self.earned + parcel.fee
      self.stamps = self.stamps + fewest_stamps(postage_of(parcel))
    else
      waiting[#waiting + 1] = parcel
    end
  end
  self.dock = waiting
end

local function main()
  seed = 1
  local depot = Depot.new()
  for _ = 1, VANS do
    depot:refill()
    depot:send(40 + random(80))
  end
  print(("%d %d %d"):format(depot.shipped, depot.earned, depot.stamps))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
