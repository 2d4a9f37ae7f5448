<CO> A lamp that changes once in every sixteen cycles in which RUN is 1.
<SY> BLINKER:
  <TI> P.
  <TE> RUN, WRAP.
  <RE> COUNT(4), LAMP.
  <MO> DIVIDER: P $VALUE=COUNT, WRAP=WRAP, ENABLE=RUN, WIDTH=4$.
  <AU> FLASH: P: ?WRAP? LAMP <- ^LAMP..
<ENDSY>
