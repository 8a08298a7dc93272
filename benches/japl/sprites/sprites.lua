local abs, huge, setmetatable = math.abs, math.huge, setmetatable

local FRAMES = 8000
local TICK, PULL = 0.05, 0.02

local seed = 1

local function random(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end

local Vector = {}
Vector.__index = Vector

local function vector(x, y) return setmetatable({ x = x, y = y }, Vector) end

function Vector:plus(other) return vector(self.x + other.x, self.y + other.y) end
function Vector:minus(other) return vector(self.x - other.x, self.y - other.y) end
function Vector:times(factor) return vector(self.x * factor, self.y * factor) end
function Vector:dot(other) return self.x * other.x + self.y * other.y end

local function overlap(box, other)
  local gap, reach = box.centre:minus(other.centre), box.reach:plus(other.reach)
  return reach.x - abs(gap.x), reach.y - abs(gap.y)
end

local function sign(number) return number < 0 and -1.0 or 1.0 end

local function cheapest(items, cost)
  local best, least = items[1], huge
  for i = 1, #items do
    local price = cost(items[i])
    if price < least then best, least = items[i], price end
  end
  return best
end

local function each_contact(box, walls, react)
  for i = 1, #walls do
    local across, down = overlap(box, walls[i])
    if across > 0 and down > 0 then
      local away = box.centre:minus(walls[i].centre)
      if across < down then
        react(vector(sign(away.x), 0.0), across)
      else
        react(vector(0.0, sign(away.y)), down)
      end
    end
  end
end

local Sprite = {}
Sprite.__index = Sprite

function Sprite.new(position, velocity)
  return setmetatable({ position = position, velocity = velocity, bounces = 0 }, Sprite)
end

function Sprite:bounds() return { centre = self.position, reach = vector(1.5, 1.5) } end

function Sprite:bounce(normal, depth)
  self.position = self.position:plus(normal:times(depth))
  local approach = self.velocity:dot(normal)
  if approach < 0 then self.velocity = self.velocity:minus(normal:times(2 * approach)) end
  self.bounces = self.bounces + 1
end

function Sprite:update(beacons, walls)
  local target = cheapest(beacons, function(beacon)
    local way = beacon:minus(self.position)
    return way:dot(way)
  end)
  self.velocity = self.velocity:plus(target:minus(self.position):times(PULL))
  self.position = self.position:plus(self.velocity:times(TICK))
  each_contact(self:bounds(), walls, function(normal, depth) self:bounce(normal, depth) end)
end

local function random_vector(span)
  return vector(random(1000) / 1000 * span, random(1000) / 1000 * span)
end

local function main()
  seed = 1
  local beacons, walls, sprites = {}, {}, {}
  for i = 1, 4 do
    beacons[i] = random_vector(100)
    walls[i] = { centre = random_vector(100), reach = random_vector(12) }
  end
  for i = 1, 200 do sprites[i] = Sprite.new(random_vector(100), random_vector(10)) end

  for _ = 1, FRAMES do
    for i = 1, #sprites do sprites[i]:update(beacons, walls) end
  end

  local bounces, energy = 0, 0
  for _, sprite in ipairs(sprites) do
    bounces, energy = bounces + sprite.bounces, energy + sprite.velocity:dot(sprite.velocity)
  end
  print(("%d %d"):format(bounces, math.floor(energy)))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
