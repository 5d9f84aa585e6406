\ Small enough to check its certificate by hand.
Maximize
 x + y
Subject To
 a: 2 x + y <= 1
 b: x + 3 y <= 1
End
