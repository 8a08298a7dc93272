local SIZE = 35

local function fib(n)
  if n < 2 then return n end
  return fib(n - 1) + fib(n - 2)
end

local function tak(x, y, z)
  if y >= x then return z end
  return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y))
end

local function hanoi(disks, source, target, spare)
  if disks == 0 then return 0 end
  local moves = hanoi(disks - 1, source, spare, target)
  if target == 3 then moves = moves + 1 end
  return moves + hanoi(disks - 1, spare, target, source)
end

local function main()
  print(fib(SIZE))
  print(tak(SIZE - 5, 20, 11))
  print(hanoi(SIZE - 13, 1, 3, 2))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
