local abs = math.abs

local SIZE = 8000

-- Methods are copied down, so that a lookup takes one step.
local function class(parent)
  local methods = {}
  for name, method in pairs(parent or {}) do methods[name] = method end
  methods.__index = methods
  return methods
end

local Shape = class()

function Shape:weight() return 1 end

function Shape:score(x, y)
  if self:covers(x - self.x, y - self.y) then return self:weight() end
  return 0
end

local Circle = class(Shape)

function Circle:covers(dx, dy)
  local radius = self.radius
  return dx * dx + dy * dy <= radius * radius
end

local Ring = class(Circle)
local in_circle = Circle.covers

function Ring:covers(dx, dy)
  return in_circle(self, dx, dy) and not in_circle(self, 2 * dx, 2 * dy)
end

function Ring:weight() return 3 end

local Box = class(Shape)

function Box:covers(dx, dy)
  return dx >= 0 and dx < self.width and dy >= 0 and dy < self.height
end

function Box:weight() return self.width + self.height end

local Diamond = class(Shape)

function Diamond:covers(dx, dy) return abs(dx) + abs(dy) <= self.reach end

function Diamond:weight() return 2 end

local seed = 1

local function random(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end

local function random_shape()
  local kind = random(4)
  local x = random(100)
  local y = random(100)
  local size = 10 + random(40)
  if kind == 0 then return setmetatable({ x = x, y = y, radius = size }, Circle) end
  if kind == 1 then return setmetatable({ x = x, y = y, radius = size }, Ring) end
  if kind == 2 then return setmetatable({ x = x, y = y, width = size, height = 60 - size }, Box) end
  return setmetatable({ x = x, y = y, reach = size }, Diamond)
end

local function main()
  seed = 1
  local scene = {}
  for i = 1, 1000 do scene[i] = random_shape() end

  local total = 0
  for _ = 1, SIZE do
    local x = random(100)
    local y = random(100)
    for i = 1, #scene do total = total + scene[i]:score(x, y) end
  end
  print(total)
end

for _ = 1, tonumber(arg[1] or 1) do main() end
