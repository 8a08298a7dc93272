local floor = math.floor

local SIZE = 300000

local seed = 1

local function random_list(length)
  local items = {}
  for i = 1, length do
    seed = seed * 48271 % 2147483647
    items[i] = seed % 1000000
  end
  return items
end

local function quicksort(items, low, high)
  if low >= high then return end
  local pivot = items[floor((low + high) / 2)]
  local i, j = low, high
  while i <= j do
    while items[i] < pivot do i = i + 1 end
    while items[j] > pivot do j = j - 1 end
    if i <= j then
      items[i], items[j] = items[j], items[i]
      i, j = i + 1, j - 1
    end
  end
  quicksort(items, low, j)
  return quicksort(items, i, high)
end

local function merge_sort(items, first, count)
  if count == 1 then return { items[first] } end
  local left_count = floor(count / 2)
  local right_count = count - left_count
  local left = merge_sort(items, first, left_count)
  local right = merge_sort(items, first + left_count, right_count)
  local merged, i, j = {}, 1, 1
  for k = 1, count do
    if j > right_count or i <= left_count and left[i] <= right[j] then
      merged[k], i = left[i], i + 1
    else
      merged[k], j = right[j], j + 1
    end
  end
  return merged
end

local function checksum(items)
  local hash = 0
  for i = 1, #items do hash = (hash * 31 + items[i]) % 1000000007 end
  return hash
end

local function main()
  seed = 1
  local items = random_list(2 * SIZE)
  quicksort(items, 1, #items)
  print(checksum(items))
  print(checksum(merge_sort(random_list(SIZE), 1, SIZE)))
  items = random_list(floor(SIZE / 2))
  table.sort(items, function(a, b) return a > b end)
  print(checksum(items))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
