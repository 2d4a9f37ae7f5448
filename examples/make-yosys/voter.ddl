<CO> The majority of three channels, and a flag that remembers whether they have ever differed.
<SY> VOTER:
  <TI> P.
  <TE> A, B, C, VOTE.
  <RE> DIFFERED.
  <BO> VOTE = A*B + A*C + B*C.
  <AU> WATCH: P: ?(A @ B) + (A @ C)? DIFFERED <- 1..
<ENDSY>
