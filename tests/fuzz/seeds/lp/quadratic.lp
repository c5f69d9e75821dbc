Minimize
 cost: a - [ - 4 a ^ 2 - 2 a * b[1] ] / 2 + 3 + [2 b[1]*b[1]]/2
Subject To
 need: a + b[1] >= 3
 need: a <= 5
End
