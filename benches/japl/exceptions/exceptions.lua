local pcall, error, setmetatable, getmetatable = pcall, error, setmetatable, getmetatable

local SIZE = 2000000

local Frozen, Overdrawn = {}, {}

local Account = {}
Account.__index = Account

function Account:withdraw(amount)
  if self.frozen then error(setmetatable({ message = "the account is frozen" }, Frozen)) end
  local balance = self.balance
  if amount > balance then
    error(setmetatable({ message = "not enough money", missing = amount - balance }, Overdrawn))
  end
  self.balance = balance - amount
end

local function move(source, target, amount)
  source:withdraw(amount)
  if target.frozen then target = source end
  target.balance = target.balance + amount
end

local function transfer(source, target, amount)
  local ok, failure = pcall(move, source, target, amount)
  source.attempts = source.attempts + 1
  if not ok then error(failure) end
end

local seed = 1

local function random(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end

local function main()
  seed = 1
  local accounts = {}
  for i = 0, 99 do
    accounts[i] = setmetatable({ balance = 100, frozen = i % 10 == 0, attempts = 0 }, Account)
  end

  local done, missing, refused = 0, 0, 0
  for i = 0, SIZE - 1 do
    local ok, failure = pcall(transfer, accounts[i % 100], accounts[i * 7 % 97], random(80))
    if ok then
      done = done + 1
    elseif getmetatable(failure) == Overdrawn then
      missing = missing + failure.missing
    else
      refused = refused + 1
    end
  end
  print(("%d %d %d %d"):format(done, missing, refused, accounts[0].attempts))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
