\ A factor-revealing LP for the Ranking algorithm on n = 4 offline vertices.
\ x_t is the probability that the vertex of rank t is matched.
\ The optimum is 1 - (n/(n+1))^n, which tends to 1 - 1/e.
Minimize
 ratio: 1/4 x_1 + 1/4 x_2 + 1/4 x_3 + 1/4 x_4
Subject To
 rank_1: 5/4 x_1 >= 1
 rank_2: 1/4 x_1 + 5/4 x_2 >= 1
 rank_3: 1/4 x_1 + 1/4 x_2 + 5/4 x_3 >= 1
 rank_4: 1/4 x_1 + 1/4 x_2 + 1/4 x_3 + 5/4 x_4 >= 1
Bounds
 x_1 <= 1
 x_2 <= 1
 x_3 <= 1
 x_4 <= 1
End
