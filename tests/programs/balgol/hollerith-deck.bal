2 COMMENT THE OTHER CHARACTER SET, LOWER CASE, AND DATA IN THE DECK $
7 THIS CARD IS REJECTED
2 integer i, t $ array t%2< $
2 input d%i, t%1<, t%2<< $ output o%i & 1, t%1<, t%2<, 3 . 5 @ 1< $
2 format f%i3, * # %a&b< @ *, a7, x5.1, *TEXT THAT RUNS
2ON*, w< $
2 read%$$ d< $ write%$$ o, f< $
2 finish $
7 SO IS THIS
5 @5 $ab%cd
5$
