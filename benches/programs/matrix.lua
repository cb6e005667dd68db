local n, a, b, c = 280, {}, {}, {}
for i = 1, n do
  a[i], b[i], c[i] = {}, {}, {}
  for j = 1, n do a[i][j] = i + j - 2.0; b[i][j] = i - j + 0.0 end
end
for i = 1, n do
  for j = 1, n do
    local sum = 0.0
    for k = 1, n do sum = sum + a[i][k] * b[k][j] end
    c[i][j] = sum
  end
end
print(string.format("%.1f", c[n][math.floor(n / 2) + 1]))
