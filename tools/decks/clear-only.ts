/** A Liberty file with few gates, whose only flip-flop has a clear. A bit that resets to 1 must be stored complemented. */
export const CLEAR_ONLY = `library (clear_only) {
  cell (NOT) { area : 1; pin (A) { direction : input; } pin (Y) { direction : output; function : "!A"; } }
  cell (NOR) { area : 2; pin (A, B) { direction : input; } pin (Y) { direction : output; function : "!(A + B)"; } }
  cell (OAI) { area : 3; pin (A, B, C) { direction : input; } pin (Y) { direction : output; function : "!((A + B) C)"; } }
  cell (CLEARED) {
    area : 9;
    ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; clear : "R"; }
    pin (CK, D, R) { direction : input; }
    pin (Q) { direction : output; function : "IQ"; }
  }
}
`;
