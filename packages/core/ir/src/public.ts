export type { Design, Equations, Expr, Facility, ParsedDeck, Statement } from './index.ts';
export { constant, equationsAsDesign, gate, mapOperands, not, ref, operandsOf } from './index.ts';
