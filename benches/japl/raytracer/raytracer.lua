local floor, max, min, sqrt = math.floor, math.max, math.min, math.sqrt

local WIDTH, HEIGHT = 280, 210
local MAX_DEPTH, EPSILON = 4, 1e-6

local function vector(x, y, z) return { x = x, y = y, z = z } end
local function plus(a, b) return { x = a.x + b.x, y = a.y + b.y, z = a.z + b.z } end
local function minus(a, b) return { x = a.x - b.x, y = a.y - b.y, z = a.z - b.z } end
local function times(a, b) return { x = a.x * b.x, y = a.y * b.y, z = a.z * b.z } end
local function scale(a, k) return { x = a.x * k, y = a.y * k, z = a.z * k } end
local function dot(a, b) return a.x * b.x + a.y * b.y + a.z * b.z end
local function length(a) return sqrt(dot(a, a)) end
local function unit(a) return scale(a, 1 / length(a)) end

local WHITE, SKY, UP = vector(1, 1, 1), vector(0.4, 0.6, 1), vector(0, 1, 0)

local Sphere = {}
Sphere.__index = Sphere

local function sphere(centre, radius, colour, reflectivity)
  local shape = { centre = centre, radius = radius, colour = colour, reflectivity = reflectivity }
  return setmetatable(shape, Sphere)
end

function Sphere:intersect(origin, direction)
  local offset = minus(self.centre, origin)
  local along = dot(offset, direction)
  local discriminant = self.radius * self.radius - dot(offset, offset) + along * along
  if discriminant < 0 then return nil end
  return along - sqrt(discriminant)
end

function Sphere:normal_at(point) return unit(minus(point, self.centre)) end

function Sphere:colour_at() return self.colour end

local Floor = {}
Floor.__index = Floor

function Floor:intersect(origin, direction)
  if direction.y >= 0 then return nil end
  return -origin.y / direction.y
end

function Floor:normal_at() return UP end

function Floor:colour_at(point)
  if (floor(point.x) + floor(point.z)) % 2 == 0 then return self.colour end
  return scale(self.colour, 0.2)
end

local shapes = {
  setmetatable({ colour = WHITE, reflectivity = 0.25 }, Floor),
  sphere(vector(0, 2, 5), 2, vector(0.2, 0.2, 0.2), 0.8),
  sphere(vector(-4, 1, 3), 1, vector(1, 0, 0), 0),
}
for i = 0, 5 do
  local centre = vector(i * 1.5 - 3.5, 0.5, i % 2)
  shapes[#shapes + 1] = sphere(centre, 0.5, vector(i / 5, 0.5, 1 - i / 5), i % 3 / 4)
end
local lights = {
  { position = vector(-5, 8, -4), colour = vector(0.7, 0.7, 0.6) },
  { position = vector(6, 5, -1), colour = vector(0.3, 0.3, 0.5) },
}
local rays

local function nearest(origin, direction)
  rays = rays + 1
  local least, best = math.huge, nil
  for i = 1, #shapes do
    local distance = shapes[i]:intersect(origin, direction)
    if distance and distance > EPSILON and distance < least then
      least, best = distance, shapes[i]
    end
  end
  return least, best
end

local function trace(origin, direction, depth)
  local distance, shape = nearest(origin, direction)
  if not shape then return scale(SKY, 1 - direction.y) end

  local point = plus(origin, scale(direction, distance))
  local normal = shape:normal_at(point)
  local mirrored = minus(direction, scale(normal, 2 * dot(direction, normal)))
  local surface = shape:colour_at(point)
  local colour = scale(surface, 0.1)
  for i = 1, #lights do
    local to_light = minus(lights[i].position, point)
    local towards = unit(to_light)
    local diffuse = dot(normal, towards)
    if diffuse > 0 and nearest(point, towards) >= length(to_light) then
      local highlight = max(0, dot(mirrored, towards)) ^ 40
      local lit = plus(scale(surface, diffuse), scale(WHITE, highlight))
      colour = plus(colour, times(lit, lights[i].colour))
    end
  end
  if shape.reflectivity > 0 and depth < MAX_DEPTH then
    colour = plus(colour, scale(trace(point, mirrored, depth + 1), shape.reflectivity))
  end
  return colour
end

local function to_byte(channel) return floor(min(channel, 1) * 255) end

local function render(eye)
  local image = {}
  for y = 0, HEIGHT - 1 do
    local row = {}
    for x = 0, WIDTH - 1 do
      local direction = vector((x - WIDTH / 2) / HEIGHT, (HEIGHT / 3 - y) / HEIGHT, 1)
      local colour = trace(eye, unit(direction), 0)
      row[x + 1] = { to_byte(colour.x), to_byte(colour.y), to_byte(colour.z) }
    end
    image[y + 1] = row
  end
  return image
end

local function main()
  rays = 0
  local totals = { 0, 0, 0 }
  for _, row in ipairs(render(vector(0.13, 2.1, -6))) do
    for _, pixel in ipairs(row) do
      for channel = 1, 3 do totals[channel] = totals[channel] + pixel[channel] end
    end
  end
  print(("%d %d %d %d"):format(rays, totals[1], totals[2], totals[3]))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
