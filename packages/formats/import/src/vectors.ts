/** Vectors in formats that have only single bits, told from names such as `A[3]`. */
import type { Label } from '@decksmith/logic';
import { limits } from '@decksmith/source';
import type { Located } from './circuit.ts';

const SUBSCRIPTED = /^(.+)\[(0|-?[1-9]\d{0,8})\]$/s;

/**
 * What each bit is. A run of neighbours with consecutive subscripts is one vector, whose leftmost bit is the first, if
 * no bit in any list has that stem and stands outside the run.
 * @param isTaken Whether something else has a name.
 */
export function gatherVectors(lists: readonly (readonly Located[])[], isTaken: (name: string) => boolean): Label[][] {
  const counts = new Map<string, number>();
  const parsed = lists.map((bits) =>
    bits.map(({ name }) => {
      const match = SUBSCRIPTED.exec(name);
      const stem = match?.[1] ?? name;
      counts.set(stem, (counts.get(stem) ?? 0) + 1);
      return { stem, subscript: match ? Number(match[2]) : NaN };
    }),
  );
  return lists.map((bits, list) => {
    const parts = parsed[list]!;
    const labels: Label[] = [];
    for (let start = 0, end = 1; start < bits.length; start = end++) {
      const { stem, subscript: left } = parts[start]!;
      const step = parts[end]?.subscript === left - 1 ? -1 : 1;
      while (parts[end]?.stem === stem && parts[end]!.subscript === left + step * (end - start)) end++;
      const width = end - start;
      const vector: Located | undefined =
        !Number.isNaN(left) && counts.get(stem) === width && width <= limits.width && !isTaken(stem)
          ? { name: stem, shape: [{ left, right: parts[end - 1]!.subscript }], span: bits[start]!.span }
          : undefined;
      for (let at = start; at < end; at++)
        labels.push({ terminal: vector ?? bits[at]!, offset: vector ? end - 1 - at : 0 });
    }
    return labels;
  });
}
