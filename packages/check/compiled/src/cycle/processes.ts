/** Processes, by way of their flow. A flow does not say which act a test came from, so strays become acts first. */
import { type Act, type Design, type Effect, expressionsOfAct, TRUE } from '@decksmith/ir';
import { flatten, type Flow } from '@decksmith/schedule';
import type { Diagnostic } from '@decksmith/source';
import { type Order, write } from '../orders.ts';
import { type Context, RANK } from './context.ts';
import { type Stray, strayOf, straysIn, warnOfStrays } from './strays.ts';
import { walk } from './walk.ts';

export interface MarkedFlow extends Flow {
  /** The bans that only stand for an address that has strayed. */
  readonly strays: ReadonlyMap<Diagnostic, Stray>;
}

export function flowOf(design: Design): MarkedFlow {
  const strays = new Map<Diagnostic, Stray>();
  const marked = (acts: readonly Act[]): Act[] =>
    acts.flatMap((act) => {
      const { span } = act;
      const found = [
        ...straysIn(design, expressionsOfAct(act)),
        ...(act.kind === 'write' ? strayOf(design, act.memory, act.address) : []),
      ];
      const marks = found.map((stray): Act => {
        const diagnostic: Diagnostic = { severity: 'warning', code: 'stray-address', span, message: '' };
        strays.set(diagnostic, { ...stray, condition: TRUE });
        return {
          kind: 'if',
          condition: stray.condition,
          then: [{ kind: 'ban', diagnostic, span }],
          otherwise: [],
          span,
        };
      });
      return [...marks, within(act)];
    });
  const within = (act: Act): Act => {
    if (act.kind === 'if') return { ...act, then: marked(act.then), otherwise: marked(act.otherwise) };
    if (act.kind === 'labelled') return { ...act, body: marked(act.body) };
    if (act.kind !== 'select') return act;
    return {
      ...act,
      cases: act.cases.map((one) => ({ ...one, body: marked(one.body) })),
      otherwise: marked(act.otherwise),
    };
  };
  const subroutines = (design.subroutines ?? []).map((subroutine) => ({
    ...subroutine,
    body: marked(subroutine.body),
  }));
  return { ...flatten({ ...design, subroutines }, { inline: 'most' }), strays };
}

export function processOrders(context: Context, { nodes, strays }: MarkedFlow): Order[] {
  const ordersOf = (effect: Effect): readonly Order[] => {
    switch (effect.kind) {
      case 'assign':
        return [{ kind: 'set', target: effect.target, source: effect.source }];
      case 'write':
        return [write(effect.memory, effect.address, effect.source)];
      case 'ban': {
        const stray = strays.get(effect.diagnostic);
        return stray
          ? warnOfStrays(context, [stray], effect.span, RANK.process)
          : context.ban(effect.diagnostic, RANK.process);
      }
    }
  };
  return walk(
    context.storage,
    nodes.map(({ effects, exit }) => ({ orders: effects.flatMap(ordersOf), exit })),
  );
}
