/**
 * A glance at the words, which spares a deck with one operator or none the work on its bits.
 *
 * A site is an expression between selections that is worth at least an XOR gate for each bit. A site that another
 * reads directly, as a sum reads its carries, belongs to that one.
 */
import { type Equations, type Expr, type FacilityId, operandsOf } from '@decksmith/ir';
import { COST } from './gate-graph.ts';

/** What a site of one bit counts for. It may be a piece of a word, or one cell of an operator. */
const ONE_BIT = 0.25;

export function hasTwoOperators({ terminals, transfers, stores }: Equations): boolean {
  const sites: { owner: FacilityId; count: number }[] = [];
  const inner = new Set<FacilityId>();

  const search = (expr: Expr, owner: FacilityId): void => {
    const reads: FacilityId[] = [];
    const areaOf = (part: Expr): number => {
      const operands = operandsOf(part);
      if (part.op === 'ref' && part.facility !== owner) reads.push(part.facility);
      if (part.op === 'equal' ? part.right.op !== 'const' : part.op === 'reduce' && part.gate === 'xor')
        sites.push({ owner, count: 1 });
      if (isSelection(part)) {
        for (const operand of operands) search(operand, owner);
        return 0;
      }
      const isWordGate = (part.op === 'and' || part.op === 'or') && part.width > 1;
      const each = part.op === 'xor' ? COST.xor : isWordGate ? COST.and : 0;
      return operands.reduce((sum, operand) => sum + areaOf(operand), each * (operands.length - 1));
    };
    if (areaOf(expr) < COST.xor) return;
    sites.push({ owner, count: expr.width > 1 ? 1 : ONE_BIT });
    if (expr.width > 1) for (const facility of reads) inner.add(facility);
  };
  for (const { target, source } of [...terminals, ...transfers]) search(source, target.facility);
  for (const { memory, address, source } of stores) for (const expr of [address, source]) search(expr, memory);

  const terminalIds = new Set(terminals.map(({ target }) => target.facility));
  const outer = sites.filter(({ owner }) => !(inner.has(owner) && terminalIds.has(owner)));
  return outer.reduce((sum, { count }) => sum + count, 0) >= 2;
}

/** Whether an operation chooses, switches or condenses words, so that an operator ends below it. */
function isSelection(expr: Expr): boolean {
  if (expr.op === 'and') return expr.operands.some(({ op }) => op === 'fan');
  if (expr.op === 'or') return expr.operands.some(isSelection);
  return expr.op === 'mux' || expr.op === 'fan' || expr.op === 'read' || expr.op === 'reduce' || expr.op === 'equal';
}
