local floor = math.floor

local SIZE = 380

local function filled(rows, columns, value)
  local result = {}
  for i = 1, rows do
    local row = {}
    for j = 1, columns do row[j] = value end
    result[i] = row
  end
  return result
end

local function sample(n, shift)
  local matrix = filled(n, n, 0.0)
  for i = 1, n do
    local row = matrix[i]
    for j = 1, n do row[j] = (((i - 1) * (j - 1) + shift) % 17 - 8) / 4 end
  end
  return matrix
end

local function multiply(a, b)
  local n = #a
  local product = filled(n, n, 0.0)
  for i = 1, n do
    local out, left = product[i], a[i]
    for k = 1, n do
      local factor, right = left[k], b[k]
      for j = 1, n do out[j] = out[j] + factor * right[j] end
    end
  end
  return product
end

local function sequence(length, step)
  local items = {}
  for i = 0, length - 1 do items[i + 1] = floor(i * i / step) % 4 end
  return items
end

local function edit_distance(a, b)
  local cost = filled(#a + 1, #b + 1, 0)
  for i = 0, #a do cost[i + 1][1] = i end
  for j = 0, #b do cost[1][j + 1] = j end
  for i = 1, #a do
    local above, row, item = cost[i], cost[i + 1], a[i]
    for j = 1, #b do
      local best, delete, insert = above[j], above[j + 1] + 1, row[j] + 1
      if item ~= b[j] then best = best + 1 end
      if delete < best then best = delete end
      if insert < best then best = insert end
      row[j + 1] = best
    end
  end
  return cost[#a + 1][#b + 1]
end

local function main()
  local total = 0.0
  for _, row in ipairs(multiply(sample(SIZE, 1), sample(SIZE, 5))) do
    for j = 1, #row do total = total + row[j] end
  end
  print(floor(total))

  local distances = 0
  for step = 3, 12 do
    distances = distances + edit_distance(sequence(2 * SIZE, step), sequence(2 * SIZE, step + 4))
  end
  print(distances)
end

for _ = 1, tonumber(arg[1] or 1) do main() end
