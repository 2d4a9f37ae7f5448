<CO> A lock that opens for the keys 3, 1 and 2. A wrong key starts it again, and so does any key once it is open.
<SY> LOCK:
  <TI> P.
  <TE> PRESS, KEY(2), OPEN.
  <AU> CODE: P:
    <ST> NONE(0): ?PRESS * (*/KEY'3)? ->ONE..
         ONE(1): ?PRESS? ?*/KEY'1? ->TWO; ->NONE...
         TWO(2): ?PRESS? ?*/KEY'2? ->ALL; ->NONE...
         ALL(3): OPEN = 1, ?PRESS? ->NONE...
  <ENDAU>
<ENDSY>
