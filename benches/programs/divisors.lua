local function divides(n, by) return n % (by or 3) == 0 and 1 or 0 end
local total = 0
for n = 1, 3500 do
  for d = 1, n do total = total + divides(n, d) + divides(d) end
end
print(total)
