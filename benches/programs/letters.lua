local letters, matches = { ("el veloz murcielago hindu comia feliz cardillo y kiwi"):byte(1, -1) }, 0
for round = 0, 149999 do
  local turned = {}
  for i = #letters, 1, -1 do
    local c = letters[i]
    if c ~= 32 then c = (c - 97 + round) % 26 + 97 end
    turned[#turned + 1] = c
  end
  for i = 1, #turned do
    if turned[i] == letters[i] then matches = matches + 1 end
  end
end
print(matches)
