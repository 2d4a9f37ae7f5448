/** Bounds on users' input, far above real use. They turn a hang or an overflow into a diagnostic. */
export const limits = {
  /** Bytes in one input file. */
  fileBytes: 64 * 2 ** 20,
  /** Names, numbers and signs in one deck. Each takes some hundred bytes to parse. */
  tokens: 4_000_000,
  /** Lines of a listing or a deck of cards. */
  listingLines: 2 ** 20,
  /** Places in one file at which something is set aside or respelled. */
  cleanings: 2 ** 22,
  /** Bits in a facility or an expression. */
  width: 4096,
  /** Words in a memory. */
  memoryWords: 2 ** 24,
  /** Bits of memory that may be expanded to flip-flops. */
  memoryFlops: 2 ** 17,
  /** Cubes in a PLA file, rows in a state table, and words in a dump. */
  cubes: 2 ** 20,
  /** Nodes in an and-inverter graph. */
  gates: 4_000_000,
  /** Depth of nested expressions, conditions, blocks, identifiers and modules. */
  nesting: 400,
  /** Constructs that loops, identifiers and modules may add to a deck. */
  expansion: 1_000_000,
  /** Cycles in a delay, and in the common period of all clocks. */
  cycles: 65_536,
  /** Steps that a routine may take in one cycle of a simulation. */
  routineSteps: 10_000_000,
  /** Calls of a routine that may be open at once in a simulation. */
  callDepth: 100_000,
  /** Errors, and warnings, reported in one run. */
  diagnostics: 100,
} as const;
