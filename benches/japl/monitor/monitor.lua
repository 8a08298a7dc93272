local REPLAYS = 400
local PATHS = { "/", "/search", "/basket", "/checkout", "/account", "/help" }

local seed = 1

local function random(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end

local Queue = {}
Queue.__index = Queue

function Queue.new()
  return setmetatable({ slots = {}, capacity = 4, head = 0, size = 0 }, Queue)
end

function Queue:grow()
  local slots, size = {}, self.size
  for i = 0, size - 1 do slots[i + 1] = self.slots[(self.head + i) % size + 1] end
  self.slots, self.capacity, self.head = slots, 2 * size, 0
end

function Queue:push(item)
  if self.size == self.capacity then self:grow() end
  self.slots[(self.head + self.size) % self.capacity + 1] = item
  self.size = self.size + 1
end

function Queue:first() return self.slots[self.head + 1] end

function Queue:pop()
  local item = self:first()
  self.head, self.size = (self.head + 1) % self.capacity, self.size - 1
  return item
end

local Monitor = {}
Monitor.__index = Monitor

function Monitor.new()
  return setmetatable({
    arrivals = Queue.new(), latencies = Queue.new(), paths = Queue.new(),
    slow_requests = Queue.new(),
    latency_sum = 0.0, checkouts = 0, bursts = 0, rushes = 0, alerts = 0,
  }, Monitor)
end

function Monitor:watch_rate(time)
  local arrivals = self.arrivals
  arrivals:push(time)
  while arrivals:first() <= time - 1000 do arrivals:pop() end
  if arrivals.size > 55 then self.bursts = self.bursts + 1 end
end

function Monitor:watch_paths(path)
  local paths = self.paths
  paths:push(path)
  if path == "/checkout" then self.checkouts = self.checkouts + 1 end
  if paths.size > 50 and paths:pop() == "/checkout" then self.checkouts = self.checkouts - 1 end
  if self.checkouts > 12 then self.rushes = self.rushes + 1 end
end

function Monitor:watch_latency(request)
  local latencies, slow = self.latencies, self.slow_requests
  latencies:push(request.latency)
  self.latency_sum = self.latency_sum + request.latency
  if latencies.size > 100 then self.latency_sum = self.latency_sum - latencies:pop() end

  if request.latency > 1.5 * self.latency_sum / latencies.size then slow:push(request) end
  while slow.size > 0 and slow:first().time <= request.time - 500 do slow:pop() end
  if slow.size > 9 then self.alerts = self.alerts + 1 end
end

function Monitor:record(request)
  self:watch_rate(request.time)
  self:watch_paths(request.path)
  self:watch_latency(request)
end

local function main()
  seed = 1
  local log, time = {}, 0
  for i = 1, 20000 do
    time = time + random(40)
    log[i] = { time = time, path = PATHS[random(#PATHS) + 1], latency = random(5000) / 10 }
  end

  local bursts, rushes, alerts = 0, 0, 0
  for start = 1, REPLAYS do
    local monitor = Monitor.new()
    for i = start, #log do monitor:record(log[i]) end
    bursts = bursts + monitor.bursts
    rushes = rushes + monitor.rushes
    alerts = alerts + monitor.alerts
  end
  print(("%d %d %d"):format(bursts, rushes, alerts))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
