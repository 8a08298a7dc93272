local SIZE = 250000

local function adder(amount)
  return function(x) return x + amount end
end

local function scaler(factor)
  return function(x) return x * factor % 1009 end
end

local function compose(first, second)
  return function(x) return second(first(x)) end
end

local function accumulator()
  local total = 0
  return function(x)
    total = total + x
    return total
  end
end

local function fold(items, start, step)
  local result = start
  for i = 1, #items do result = step(result, items[i]) end
  return result
end

local function main()
  local numbers = {}
  for i = 0, 19 do numbers[i + 1] = i * i end

  local checksum = 0
  for i = 0, SIZE - 1 do
    local transform = compose(compose(adder(i), scaler(i % 7 + 2)), adder(3))
    local running = accumulator()
    local result = fold(numbers, 0, function(sum, x) return sum + running(transform(x)) end)
    checksum = (checksum + result) % 1000000007
  end
  print(checksum)
end

for _ = 1, tonumber(arg[1] or 1) do main() end
