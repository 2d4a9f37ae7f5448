/** Which step comes next. Of several go-tos that act together, the last in the text wins, and a run warns of it. */
import { allOf, anyOf, type Expr, type FacilityId, groupBy, isOnes, type Statement } from '@decksmith/ir';
import type { Span } from '@decksmith/source';
import type { Circuit } from './circuit.ts';
import type { Effects, Jump } from './commands.ts';

/** More go-tos than this are halved, so that a large decoder does not nest deeply. */
const LONGEST_CHAIN = 8;

const anyTaken = (jumps: readonly Jump[]): Expr => anyOf(jumps.map(({ when }) => when));
const halves = <Item>(items: readonly Item[]): [Item[], Item[]] => [
  items.slice(0, items.length >> 1),
  items.slice(items.length >> 1),
];

/** @param next The step that follows if no go-to acts. */
export function lowerJumps(
  effects: Effects,
  states: readonly FacilityId[],
  next: number,
  span: Span,
  circuit: Circuit,
): Statement[] {
  const { jumps, enable } = effects;
  const goto = (to: number, place: Span): Statement[] => [{ kind: 'goto', state: states[to]!, enable, span: place }];
  const choice = (among: readonly Jump[], otherwise: Statement[]): Statement[] => {
    if (among.length > LONGEST_CHAIN) {
      const [earlier, later] = halves(among);
      return [
        {
          kind: 'if',
          condition: anyTaken(later),
          then: choice(later, []),
          otherwise: choice(earlier, otherwise),
          span,
        },
      ];
    }
    return among.reduce<Statement[]>((rest, jump) => {
      const then = goto(jump.to, jump.span);
      return isOnes(jump.when) ? then : [{ kind: 'if', condition: jump.when, then, otherwise: rest, span: jump.span }];
    }, otherwise);
  };
  forbidRivals(effects, span, circuit);
  return choice(jumps, next < states.length ? goto(next, span) : []);
}

function forbidRivals({ name, jumps, active, enable }: Effects, span: Span, circuit: Circuit): void {
  const clashes = (groups: readonly Jump[][]): Expr[] => {
    if (groups.length < 2) return [];
    const [earlier, later] = halves(groups);
    return [allOf([anyTaken(earlier.flat()), anyTaken(later.flat())]), ...clashes(earlier), ...clashes(later)];
  };
  const found = clashes([...groupBy(jumps, ({ to }) => to).values()]);
  if (found.length === 0) return;
  circuit.builder.bans.push({
    condition: allOf([active, enable, anyOf(found)]),
    diagnostic: {
      severity: 'warning',
      code: 'two-next-states',
      span,
      message: `${name} goes to two steps at once, and takes the later go-to`,
      related: jumps.slice(0, 4).map((jump) => ({ span: jump.span, message: 'one of its go-tos' })),
      hint: 'make their conditions exclude each other',
    },
  });
}
