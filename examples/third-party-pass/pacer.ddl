<CO> While RUN is 1, a shift register runs from SEED until it is all ones. Then PULSE is 1, and TICKS takes a step.
<SY> PACER:
  <TI> P.
  <TE> RUN, SEED(6), PULSE.
  <RE> R(6), TICKS(4).
  <BO> PULSE = RUN * (*/R).
  <AU> PACE: P:
    ?RUN? ?PULSE? R <- SEED, TICKS <- TICKS(2:4)"^TICKS(1); R <- R(2:6)"(R(1) @ R(2))...
<ENDSY>
