local function grow(depth)
  if depth == 0 then return { false, false } end
  return { grow(depth - 1), grow(depth - 1) }
end
local function count(root)
  if not root[1] then return 1 end
  return 1 + count(root[1]) + count(root[2])
end
local kept, total = grow(16), 0
for _ = 1, 1000 do total = total + count(grow(10)) end
print(total + count(kept))
