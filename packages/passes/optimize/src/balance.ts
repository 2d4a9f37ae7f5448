/**
 * Balancing: each tree of ANDs whose inner gates have no other user is rebuilt for the least depth. Among operands that
 * are equally early, a pair that already has a gate goes first.
 */
import { HIGH, type Literal, LOW } from '@decksmith/logic';
import { type Circuit, imageOf, Levels, sameInputs, tidy, withInputs } from './circuit.ts';

/** How many operands are tried as a partner. */
const PARTNERS = 16;

export function balance({ aig, inputs, roots }: Circuit): Circuit {
  const { left, right, size } = aig;
  const uses = aig.countUses(roots);
  const isInner = new Uint8Array(size);
  for (let node = inputs + 1; node < size; node++) {
    for (const fanin of [left[node]!, right[node]!])
      if (!(fanin & 1) && fanin >> 1 > inputs && uses[fanin >> 1] === 1) isInner[fanin >> 1] = 1;
  }

  const target = withInputs(inputs);
  const levels = new Levels(target);
  const images = sameInputs(size, inputs);
  const earliestFirst = (a: Literal, b: Literal): number => levels.of(a) - levels.of(b) || a - b;
  for (let node = inputs + 1; node < size; node++) {
    if (isInner[node]) continue;
    const operands = new Set<Literal>();
    for (const stack = [left[node]!, right[node]!]; stack.length > 0;) {
      const literal = stack.pop()!;
      if (isInner[literal >> 1]) stack.push(left[literal >> 1]!, right[literal >> 1]!);
      else operands.add(imageOf(images, literal));
    }
    const given = [...operands].sort(earliestFirst);
    images[node] = given.some((operand) => operands.has(operand ^ 1)) ? LOW : combine(given);
  }
  return tidy({ aig: target, inputs, roots: roots.map((root) => imageOf(images, root)) });

  /** As in Huffman's method with two queues, since the gates come out in order of level. */
  function combine(given: Literal[]): Literal {
    const made: Literal[] = [];
    let [next, nextMade] = [0, 0];
    const isGivenNext = (): boolean =>
      next < given.length && (nextMade === made.length || levels.of(given[next]!) <= levels.of(made[nextMade]!));
    const take = (): Literal => (isGivenNext() ? given[next++]! : (made[nextMade++] ?? HIGH));
    for (let count = given.length; count > 1; count--) {
      const first = take();
      for (let at = next; isGivenNext() && at < given.length && at < next + PARTNERS; at++) {
        if (levels.of(given[at]!) > levels.of(given[next]!)) break;
        if (!target.has(first, given[at]!)) continue;
        [given[next], given[at]] = [given[at]!, given[next]!];
        break;
      }
      made.push(target.and(first, take()));
    }
    return take();
  }
}
