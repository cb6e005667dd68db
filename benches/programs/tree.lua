local function add(root, key)
  if not root then return { key = key, left = false, right = false } end
  if key < root.key then root.left = add(root.left, key) else root.right = add(root.right, key) end
  return root
end
local function release(root)
  if not root then return 0 end
  return 1 + release(root.left) + release(root.right)
end
local seed, total = 1, 0
for _ = 1, 40 do
  local root
  for _ = 1, 8000 do seed = (seed * 75 + 74) % 65537; root = add(root, seed) end
  total = total + release(root)
end
print(total)
