/** Which signs a scanner, or the reader of a worn listing, takes for which. */
import { once } from './once.ts';

/** How far apart two signs are, where two unrelated ones are 1. */
export const LIKENESS = { twin: 0.25, similar: 0.75 } as const;

/** Signs that many typefaces print alike. */
const TWINS = ['O0o', 'I1l|', '1]'];
/** Signs that faint or smudged print makes alike. `L` is here since many languages read `l` as it. */
const SIMILAR = [
  ...['O0DQ', 'OC', 'CG', 'G6', 'B8', 'BE', 'BR', 'EF', 'PF', 'PR', 'S5$', 'Z2', 'HMN', 'HR', 'HK', 'UV', 'UO', 'VY'],
  ...['I1T', 'I1L', 'I1li!', 'Il]', 'J]', '7?', 'ce', 'co', 'nu', 'bh', 'gq9', 's5', 'ft'],
  ...['.,', ',;', ';:', '([{', ')]}', '(<', ')>', '(C', '\'"`', '-~_', '-=', '*+', '^~', '/\\'],
];

const table = once(() => {
  const found = new Map<string, Map<string, number>>();
  const enter = (groups: readonly string[], distance: number): void => {
    for (const group of groups)
      for (const sign of group) {
        const others = found.get(sign) ?? new Map<string, number>();
        for (const other of group) if (other !== sign) others.set(other, distance);
        found.set(sign, others);
      }
  };
  enter(SIMILAR, LIKENESS.similar);
  enter(TWINS, LIKENESS.twin);
  return found;
});

/** The signs that one may stand for, each with its `LIKENESS`. */
export function lookalikesOf(sign: string): ReadonlyMap<string, number> {
  return table().get(sign) ?? new Map();
}

/** Names that differ only in twin signs, or in case, have one skeleton. */
export function skeletonOf(name: string): string {
  return name.toUpperCase().replaceAll('O', '0').replace(/[IL]/g, '1');
}

/** The slips that lead from one word to another. A sign for its lookalike is part of one, and two that change places are one. */
export function slipsBetween(a: string, b: string): number {
  let [above, row] = [[] as number[], Array.from({ length: b.length + 1 }, (_, index) => index)];
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    const lookalikes = table().get(a[i]!);
    for (let j = 0; j < b.length; j++) {
      const swapped = i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? above[j - 1]! + 1 : Infinity;
      const replaced = row[j]! + (a[i] === b[j] ? 0 : (lookalikes?.get(b[j]!) ?? 1));
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, replaced, swapped));
    }
    [above, row] = [row, next];
  }
  return row[b.length]!;
}
