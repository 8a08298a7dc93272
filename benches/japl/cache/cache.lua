local REQUESTS = 400000
local CUSTOMERS = 150000
local CAPACITY = 80000

local seed = 1

local function random(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end

local function load_customer(id)
  local purchases = {}
  for i = 0, 1 + id % 5 do
    purchases[i + 1] = { quantity = 1 + (id + i) % 4, price = 100 + (id * 7 + i * 31) % 900 }
  end
  return { name = "customer-" .. id, purchases = purchases }
end

local function unlink(entry) entry.older.newer, entry.newer.older = entry.newer, entry.older end

-- The entries form a ring through `ends`, in the order of their last use.
local Cache = {}
Cache.__index = Cache

function Cache.new(capacity)
  local ends = {}
  ends.older, ends.newer = ends, ends
  return setmetatable({ capacity = capacity, size = 0, entries = {}, ends = ends }, Cache)
end

function Cache:make_newest(entry)
  local ends = self.ends
  entry.older, entry.newer = ends.older, ends
  entry.older.newer, ends.older = entry, entry
end

function Cache:get(key)
  local entry = self.entries[key]
  if not entry then return nil end
  unlink(entry)
  self:make_newest(entry)
  return entry.value
end

function Cache:put(key, value)
  if self.size == self.capacity then
    local oldest = self.ends.newer
    unlink(oldest)
    self.entries[oldest.key] = nil
  else
    self.size = self.size + 1
  end
  local entry = { key = key, value = value, older = false, newer = false }
  self.entries[key] = entry
  self:make_newest(entry)
end

local function make_statement(customer)
  local purchases, lines, balance = customer.purchases, {}, 0
  for i = 1, #purchases do
    local amount = purchases[i].quantity * purchases[i].price
    balance = balance + amount
    lines[i] = { amount = amount, balance = balance }
  end
  return { heading = "Statement for " .. customer.name, lines = lines }
end

local function main()
  seed = 1
  local cache, misses, checksum = Cache.new(CAPACITY), 0, 0
  for _ = 1, REQUESTS do
    local id = random(1 + random(CUSTOMERS))
    local customer = cache:get(id)
    if not customer then
      customer, misses = load_customer(id), misses + 1
      cache:put(id, customer)
    end
    local statement = make_statement(customer)
    checksum = checksum + #statement.heading
    for _, line in ipairs(statement.lines) do checksum = checksum + line.balance - line.amount end
  end
  print(("%d %d %d"):format(cache.size, misses, checksum))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
