min
 x
st
 r: x + y >= 1
 r~upper: x + y <= 2
end
