local wrap, yield, floor = coroutine.wrap, coroutine.yield, math.floor

local SIZE = 1400000

local function naturals()
  return wrap(function()
    local n = 0
    while true do
      n = n + 1
      yield(n)
    end
  end)
end

local function mapped(source, transform)
  return wrap(function()
    for item in source do yield(transform(item)) end
  end)
end

local function filtered(source, keep)
  return wrap(function()
    for item in source do
      if keep(item) then yield(item) end
    end
  end)
end

local function take(source, count)
  return wrap(function()
    for _ = 1, count do yield(source()) end
  end)
end

local function balanced(low, high)
  if low >= high then return nil end
  local middle = floor((low + high) / 2)
  return { left = balanced(low, middle), value = middle, right = balanced(middle + 1, high) }
end

local function in_order(node)
  return wrap(function()
    if node.left then
      for value in in_order(node.left) do yield(value) end
    end
    yield(node.value)
    if node.right then
      for value in in_order(node.right) do yield(value) end
    end
  end)
end

local function checksum(source)
  local hash = 0
  for item in source do hash = (hash * 31 + item) % 1000003 end
  return hash
end

local function main()
  local scrambled = mapped(naturals(), function(n) return n * 7 % 1000 end)
  print(checksum(take(filtered(scrambled, function(n) return n % 3 ~= 0 end), SIZE)))
  print(checksum(in_order(balanced(0, floor(SIZE / 10)))))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
