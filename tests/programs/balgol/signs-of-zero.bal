COMMENT THE ACCUMULATOR DECIDES THE SIGN OF A ZERO;
INTEGER I, J, K, M, N; BOOLEAN P;
I = -6; J = 6; K = 2; M = 3; N = -6; X = 4; Y = 2; Z = 0;
P = (I NEQ N);
OUTPUT INTS(K.M + I, I + K.M, J - K.M, J - (K + 4), (K + 4) - J, -J + J, -(K.M) + J,
    (I NEQ N), P, -MOD(M, 2), J - MOD(M, 2), -ABS(K)*2),
  REALS(X - Y*2, X - Y.Y, Y*2 - X, (X - Y*2).Y, (X - Y*2) + Z, Y - X/Z, EXP(-Z), X.0 + 1/2);
FORMAT FI(12I4, W0), FR(6X7.2, X11.8, I3, W0);
WRITE(;; INTS, FI); WRITE(;; REALS, FR);
COMMENT THE TEST OF A LOOP CLEARS THE OVERFLOW FLAG;
J = 9999999999; FOR I = (1, 1, 2); K = J + J;
OUTPUT O(K); FORMAT F(I12, W0); WRITE(;; O, F);
FINISH;
