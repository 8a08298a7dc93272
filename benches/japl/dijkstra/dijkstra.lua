local floor = math.floor

local SIZE = 20000
local UNREACHED = 1000000000

local function push(heap, visit)
  local at, distance = #heap + 1, visit.distance
  while at > 1 do
    local parent = floor(at / 2)
    local above = heap[parent]
    if above.distance <= distance then break end
    heap[at] = above
    at = parent
  end
  heap[at] = visit
end

local function pop(heap)
  local size = #heap - 1
  local top, last = heap[1], heap[size + 1]
  heap[size + 1] = nil
  if size == 0 then return top end
  local at, child, distance = 1, 2, last.distance
  while child <= size do
    local below = heap[child]
    if child < size and heap[child + 1].distance < below.distance then
      child = child + 1
      below = heap[child]
    end
    if distance <= below.distance then break end
    heap[at] = below
    at, child = child, 2 * child
  end
  heap[at] = last
  return top
end

local seed = 1

local function random(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end

local function random_graph(nodes)
  local graph = {}
  for node = 1, nodes do
    local edges = { { target = node % nodes + 1, weight = 100 } }
    for i = 2, 6 do edges[i] = { target = random(nodes) + 1, weight = 1 + random(100) } end
    graph[node] = edges
  end
  return graph
end

local function shortest_paths(graph, source)
  local distances = {}
  for node = 1, #graph do distances[node] = UNREACHED end
  distances[source] = 0
  local heap = { { node = source, distance = 0 } }
  while heap[1] do
    local visit = pop(heap)
    local node, so_far = visit.node, visit.distance
    if so_far <= distances[node] then
      local edges = graph[node]
      for i = 1, #edges do
        local edge = edges[i]
        local target, distance = edge.target, so_far + edge.weight
        if distance < distances[target] then
          distances[target] = distance
          push(heap, { node = target, distance = distance })
        end
      end
    end
  end
  return distances
end

local function main()
  seed = 1
  local graph = random_graph(SIZE)
  local total = 0
  for source = 1, 16 do
    local distances = shortest_paths(graph, source)
    for node = 1, #distances do total = total + distances[node] end
  end
  print(total)
end

for _ = 1, tonumber(arg[1] or 1) do main() end
