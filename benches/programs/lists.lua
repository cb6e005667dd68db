local function swap(items, a, b) items[a], items[b] = items[b], items[a] end
local function search(items, wanted, low, high)
  if low >= high then return low end
  local middle = math.floor((low + high) / 2)
  if items[middle + 1] < wanted then return search(items, wanted, middle + 1, high) end
  return search(items, wanted, low, middle)
end
local items, total = {}, 0
for i = 1, 1500 do items[i] = 1501 - i end
for i = 1, 1499 do
  for j = 1, 1500 - i do if items[j] > items[j + 1] then swap(items, j, j + 1) end end
end
for i = 1, 200000 do total = (total + search(items, i % 1500, 0, 1500)) % 1000 end
for i = 1, 1000000 do items[#items + 1] = i; total = (total + table.remove(items) + items[#items]) % 1000 end
print(total)
