local size, columns, rising, falling = 11, {}, {}, {}
for i = 1, 2 * size do columns[i], rising[i], falling[i] = true, true, true end
local function place(row)
  if row > size then return 1 end
  local found = 0
  for column = 1, size do
    if columns[column] and rising[row + column] and falling[row - column + size] then
      columns[column], rising[row + column], falling[row - column + size] = false, false, false
      found = found + place(row + 1)
      columns[column], rising[row + column], falling[row - column + size] = true, true, true
    end
  end
  return found
end
print(place(1) + place(1) + place(1))
