local longest, digits = 0, 0
for start = 1, 149999 do
  local n, steps = start, 0
  while n ~= 1 do
    if n % 2 == 0 then n = n / 2 else n = 3 * n + 1 end
    steps = steps + 1
  end
  if steps > longest then longest = steps end
  local rest = start
  while rest > 0 do digits = digits + rest % 10; rest = (rest - rest % 10) / 10 end
end
print(string.format("%d %d", longest, digits))
