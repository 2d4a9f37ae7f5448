/** Control with a bit for each step. What makes a step active is a sum of terms, each with the step that it comes from. */
import { type Design, type Expr, type FacilityId, groupBy, isOnes, isStep, isZero, TRUE } from '@decksmith/ir';
import { plural } from '@decksmith/source';
import type { Chart, Place } from './chart.ts';
import { joined, opposite } from './conditions.ts';
import { simplified } from './fold.ts';
import { wordsFor } from './words.ts';

interface Term {
  readonly from: Place | undefined;
  readonly factors: readonly Expr[];
}

export function stepsOf({ facilities, bodies, blocks }: Design): Chart[] {
  const sources = new Map<FacilityId, Expr>();
  for (const statement of bodies.flat())
    if (statement.kind === 'connect' || statement.kind === 'transfer')
      sources.set(statement.target[0]!.facility, statement.source);
  const steps = [...facilities.keys()].filter((id) => isStep(facilities[id]!));

  return [...groupBy(steps, (id) => facilities[id]!.block)].map(([block, own]) => {
    const entries = new Map<Place, Expr | undefined>();
    const places = new Map(
      own.map((id): [FacilityId, Place] => {
        const [step, source] = [facilities[id]!, sources.get(id)];
        // A step's flip-flop may hold its complement.
        const idle =
          step.kind === 'terminal' && source?.op === 'not' && source.operand.op === 'ref'
            ? source.operand.facility
            : id;
        const holder = facilities[idle]!;
        const isInverted = idle !== id && holder.kind === 'register' && !!holder.isControl;
        const isStored = isInverted || step.kind === 'register';
        const isStart = isStored && holder.kind === 'register' && holder.initial === (isInverted ? 0n : 1n);
        const place: Place = {
          kind: 'state',
          name: step.localName,
          code: isStored ? undefined : 'no delay',
          isStart,
          span: step.span,
        };
        entries.set(place, isInverted ? sources.get(idle) && opposite(sources.get(idle)!) : source);
        return [id, place];
      }),
    );
    const terms = [...entries].flatMap(([to, entry]) =>
      (entry ? termsOf(entry, places) : []).map((term) => ({ ...term, to })),
    );
    const restarts = new Set(terms.flatMap(({ from, factors }) => (!from && factors.length === 1 ? factors : [])));
    const any: Place = { kind: 'any', name: 'any step', span: blocks[block]!.span };
    const folded = new Map<Expr, Expr>();
    const arrows = terms.flatMap(({ from = any, factors, to }) => {
      const condition = joined(
        'and',
        factors.filter((one) => !(one.op === 'not' && restarts.has(one.operand))).map((one) => simplified(one, folded)),
      );
      return isZero(condition)
        ? []
        : { from, to, label: isOnes(condition) ? '' : wordsFor(condition, facilities), span: from.span };
    });
    const { name } = blocks[block]!;
    const precedence = arrows.some(({ from }) => from === any) ? ' An arrow from any step overrides the others.' : '';
    const notes = [`${plural(own.length, 'step')}. Several can be active at once.${precedence}`];
    return { name, title: `Steps of ${name}`, notes, states: [...places.values()], arrows };
  });
}

function termsOf(expr: Expr, places: ReadonlyMap<FacilityId, Place>): Term[] {
  if (expr.op === 'ref' && places.has(expr.facility)) return [{ from: places.get(expr.facility), factors: [TRUE] }];
  if (expr.op === 'or') return expr.operands.flatMap((operand) => termsOf(operand, places));
  for (const [at, operand] of expr.op === 'and' ? expr.operands.entries() : []) {
    const terms = termsOf(operand, places);
    const rest = expr.op === 'and' ? expr.operands.toSpliced(at, 1) : [];
    if (terms.some(({ from }) => from))
      return terms.map(({ from, factors }) => ({ from, factors: [...factors, ...rest] }));
  }
  return [{ from: undefined, factors: [expr] }];
}
