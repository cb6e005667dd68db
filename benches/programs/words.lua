local found = 0
for round = 0, 39999 do
  local text = ""
  for i = 0, 19 do text = text .. (round + i) % 10 .. "," end
  for i = 1, #text - 2 do
    if text:sub(i, i + 2) == "4,5" then found = found + 1 end
  end
end
print(found)
