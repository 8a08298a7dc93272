local floor = math.floor

local SIZE = 250000
local QUEUE_LIMIT, MAX_ATTEMPTS = 60, 3
local KINDS = {
  { name = "query", priority = 0, cores = 1, work = 20 },
  { name = "build", priority = 1, cores = 2, work = 60 },
  { name = "report", priority = 1, cores = 1, work = 90 },
  { name = "training", priority = 2, cores = 4, work = 150 },
}

local seed = 1

local function random(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end

-- An entry of a heap is { key, tie-breaker, payload }.
local function before(a, b) return a[1] < b[1] or a[1] == b[1] and a[2] < b[2] end

local function push(heap, item)
  local i = #heap + 1
  while i > 1 do
    local parent = floor(i / 2)
    if before(heap[parent], item) then break end
    heap[i], i = heap[parent], parent
  end
  heap[i] = item
end

local function pop(heap)
  local size = #heap - 1
  local top, last = heap[1], heap[size + 1]
  heap[size + 1] = nil
  if size == 0 then return top end
  local i = 1
  while 2 * i <= size do
    local child = 2 * i
    if child < size and before(heap[child + 1], heap[child]) then child = child + 1 end
    if before(last, heap[child]) then break end
    heap[i], i = heap[child], child
  end
  heap[i] = last
  return top
end

local function new_machine(cores, speed) return { free = cores, speed = speed or 1, busy = 0 } end

local machines, now, scheduled, events, waiting, statistics

local function after(delay, action)
  scheduled = scheduled + 1
  push(events, { now + delay, scheduled, action })
end

local function record(job, what, amount)
  local counts = statistics[job.kind.name]
  counts[what] = counts[what] + amount
end

local function submit(job)
  if #waiting >= QUEUE_LIMIT then return record(job, "refused", 1) end
  push(waiting, { job.kind.priority, job.id, job })
end

local function arrive(id)
  local kind = KINDS[random(#KINDS) + 1]
  submit({ id = id, kind = kind, arrival = now, work = 1 + random(2 * kind.work), attempts = 0 })
  if id < SIZE then after(random(100) / 10, function() arrive(id + 1) end) end
end

local function place(job)
  local cores, best = job.kind.cores, nil
  for i = 1, #machines do
    local machine = machines[i]
    if machine.free >= cores and (not best or machine.free < best.free) then best = machine end
  end
  return best
end

local function finish(job, machine)
  machine.free = machine.free + job.kind.cores
  if random(100) >= 15 then
    record(job, "done", 1)
    record(job, "latency", now - job.arrival)
  elseif job.attempts < MAX_ATTEMPTS then
    after(5 * 2 ^ job.attempts, function() submit(job) end)
  else
    record(job, "failed", 1)
  end
end

local function start(job, machine)
  local duration, cores = job.work / machine.speed, job.kind.cores
  machine.free = machine.free - cores
  machine.busy = machine.busy + duration * cores
  job.attempts = job.attempts + 1
  after(duration, function() finish(job, machine) end)
end

local function dispatch()
  while waiting[1] do
    local job = waiting[1][3]
    local machine = place(job)
    if not machine then return end
    pop(waiting)
    start(job, machine)
  end
end

local function main()
  seed = 1
  machines = {
    new_machine(4), new_machine(4), new_machine(8), new_machine(8, 1.5), new_machine(6, 2),
    new_machine(2, 0.75), new_machine(4, 1.25), new_machine(4),
  }
  now, scheduled, events, waiting, statistics = 0, 0, {}, {}, {}
  for _, kind in ipairs(KINDS) do
    statistics[kind.name] = { done = 0, failed = 0, refused = 0, latency = 0 }
  end

  arrive(1)
  while events[1] do
    local event = pop(events)
    now = event[1]
    event[3]()
    dispatch()
  end

  for _, kind in ipairs(KINDS) do
    local counts = statistics[kind.name]
    local latency = floor(counts.latency / counts.done + 0.5)
    print(("%s %d %d %d %d"):format(kind.name, counts.done, counts.failed, counts.refused, latency))
  end
  local busy = 0
  for _, machine in ipairs(machines) do busy = busy + machine.busy end
  print(("%d %d %d"):format(scheduled, floor(now + 0.5), floor(busy + 0.5)))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
