<CO> A contact counts as closed, or as open, once three samples in a row agree.
<SY> DEBOUNCE:
  <TI> P.
  <TE> CONTACT.
  <RE> SEEN(3), CLOSED.
  <AU> SAMPLE: P:
    SEEN <- SEEN(2:3)"CONTACT,
    ?*/SEEN? CLOSED <- 1; ?^(+/SEEN)? CLOSED <- 0...
<ENDSY>
