/** Branches on a value, to the label of the first pattern that it matches. */
import { ones, type Pattern } from '@decksmith/ir';
import { type Code, I32, I64, type Label } from '@decksmith/wasm';

export interface Target extends Pattern {
  readonly label: Label;
}

/** So few patterns are tried in turn. */
const FEW = 3;
/** A table may have this many entries for each pattern. */
const SPARSENESS = 16;
/** The engine refuses a longer one. */
const MOST_ENTRIES = 60_000;

/** @param subject A local that holds the value. */
export function dispatch(
  code: Code,
  subject: number,
  width: number,
  targets: readonly Target[],
  otherwise: Label,
): void {
  const all = ones(width);
  const inTurn = (some: readonly Target[]): void => {
    for (const { value, care, label } of some) {
      code.get(subject);
      if (care !== all) code.i64(care).op(I64.and);
      code.i64(value).op(I64.eq).brIf(label);
    }
    code.br(otherwise);
  };
  const byHalves = (sorted: readonly Target[]): void => {
    if (sorted.length <= FEW) return inTurn(sorted);
    const half = sorted.length >> 1;
    code.get(subject).i64(sorted[half]!.value).op(I64.ltU).if();
    byHalves(sorted.slice(0, half));
    code.end();
    byHalves(sorted.slice(half));
  };
  const byTable = (entries: number): void => {
    const labels = Array<Label>(entries).fill(otherwise);
    for (const { value, care, label } of targets.toReversed()) {
      const free = Number(all & ~care);
      for (let bits = free; ; bits = (bits - 1) & free) {
        labels[Number(value) | bits] = label;
        if (!bits) break;
      }
    }
    if (width > 32) code.get(subject).i64(BigInt(entries)).op(I64.geU).brIf(otherwise);
    code.get(subject).op(I32.fromI64).brTable(labels, otherwise);
  };

  const entries = targets.reduce((most, { value, care }) => Math.max(most, Number(value | (all & ~care)) + 1), 0);
  if (targets.length <= FEW) inTurn(targets);
  else if (entries <= Math.min(MOST_ENTRIES, SPARSENESS * targets.length)) byTable(entries);
  else if (targets.some(({ care }) => care !== all)) inTurn(targets);
  else
    byHalves(
      [...new Map(targets.toReversed().map((target) => [target.value, target])).values()].sort((a, b) =>
        a.value < b.value ? -1 : 1,
      ),
    );
}
