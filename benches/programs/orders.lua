local total = 0
local function swap(items, a, b) items[a], items[b] = items[b], items[a] end
local function permute(items, from)
  if from > #items then
    if items[1] < items[from - 1] then total = total + items[2] end
    return
  end
  for i = from, #items do
    swap(items, from, i)
    permute(items, from + 1)
    swap(items, from, i)
  end
end
permute({ 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 }, 1)
print(total)
