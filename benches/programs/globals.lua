local seed, counts, sum, primes = 7, {}, 0, 0
local function next_number() seed = (seed * 1103 + 12345) % 1000003; return seed end
for i = 0, 99 do counts[i] = 0 end
for _ = 1, 6000000 do
  local drawn = next_number() % 100
  counts[drawn] = counts[drawn] + 1
  sum = sum + drawn / 8
end
for n = 2, 199999 do
  local d = 2
  while d * d <= n and n % d ~= 0 do d = d + 1 end
  if d * d > n then primes = primes + 1 end
end
print(string.format("%d %d %d", counts[42], math.floor(sum), primes))
