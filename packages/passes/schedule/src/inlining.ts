/** Which subroutines are copied to each of their calls. The others exist once, and return by a register. */
import { type Design, expressionsOfAct, visitActs, visitExpr } from '@decksmith/ir';
import { fail, limits } from '@decksmith/source';

/** `small` suits hardware and `most` a compiler. With `all`, the flow has no loop. */
export type Inlining = 'small' | 'most' | 'all';

/** The acts and operations that the copies of one subroutine may add. A return register costs about the first. */
const ALLOWANCE = { small: 24, most: 40_000, all: Infinity } as const;

export function inlinedOf(
  { subroutines = [], processes = [] }: Design,
  inlining: Inlining,
): (index: number) => boolean {
  const calls = subroutines.map(() => 0);
  for (const { body } of subroutines) visitActs(body, (act) => act.kind === 'call' && calls[act.subroutine]!++);
  const sizes = new Map<number, number>();
  const isInlined = (index: number): boolean =>
    calls[index]! < 2 || sizeOf(index) * (calls[index]! - 1) <= ALLOWANCE[inlining];
  const sizeOf = (index: number): number => {
    let size = sizes.get(index) ?? 0;
    if (sizes.has(index)) return size;
    visitActs(subroutines[index]!.body, (act) => {
      size += act.kind === 'call' && isInlined(act.subroutine) ? sizeOf(act.subroutine) : 1;
      for (const expr of expressionsOfAct(act)) visitExpr(expr, () => size++);
    });
    sizes.set(index, size);
    return size;
  };

  for (const { subroutine } of inlining === 'all' ? processes : []) {
    if (sizeOf(subroutine) <= limits.expansion) continue;
    const { name, span } = subroutines[subroutine]!;
    fail(
      'limit',
      span,
      `with a copy of each procedure for each call, ${name} has over ${limits.expansion} constructs`,
      {
        hint: 'a proof needs those copies; convert the deck to a netlist, and prove that clock by clock',
      },
    );
  }
  return isInlined;
}
