local SIZE = 15

local function grow(depth)
  if depth == 0 then return {} end
  return { grow(depth - 1), grow(depth - 1) }
end

local function count(tree)
  local left = tree[1]
  if not left then return 1 end
  return 1 + count(left) + count(tree[2])
end

local function main()
  local long_lived = grow(SIZE)
  for depth = 4, SIZE, 2 do
    local trees = 2 ^ (SIZE - depth + 4)
    local nodes = 0
    for _ = 1, trees do nodes = nodes + count(grow(depth)) end
    print(("%d trees of depth %d: %d nodes"):format(trees, depth, nodes))
  end
  print(("long-lived tree: %d nodes"):format(count(long_lived)))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
