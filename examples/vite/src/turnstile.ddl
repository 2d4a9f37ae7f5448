<CO> A turnstile that opens for two coins, and counts those who pass.
<SY> TURNSTILE:
  <TI> P.
  <TE> COIN, PUSH, FREE, C(4).
  <RE> PASSED(4).
  <BO> C = PASSED * C(2:4)"1D1.
  <AU> GATE: P:
    <ST> LOCKED(0): ?COIN? ->HALF..
         HALF(1): ?COIN? ->OPEN..
         OPEN(2): FREE = 1, ?PUSH? PASSED <- PASSED @ C(2:4)"1D1, ->LOCKED...
  <ENDAU>
<ENDSY>
