/** How much there is to compile in a design, and to do in a cycle of it, in operations. The figures only guide choices. */
import {
  type Act,
  bodiesOfAct,
  branchesOf,
  type Design,
  type Expr,
  expressionsOf,
  expressionsOfAct,
  expressionsOfStep,
  isChoice,
  operandsOf,
  type Statement,
} from '@decksmith/ir';

export interface Estimate {
  readonly size: number;
  /** Taking each branch of a choice as equally likely. */
  readonly cycle: number;
}

/** How often the steps of a routine with a loop or a call are taken to run. */
const REPEATS = 30;
const NOTHING: Estimate = { size: 0, cycle: 0 };

const total = (parts: readonly Estimate[]): Estimate =>
  parts.reduce((sum, { size, cycle }) => ({ size: sum.size + size, cycle: sum.cycle + cycle }), NOTHING);

function oneOf(branches: readonly Estimate[]): Estimate {
  const { size, cycle } = total(branches);
  return { size, cycle: cycle / Math.max(2, branches.length) };
}

export function estimate(design: Design): Estimate {
  const sizes = new Map<Expr, number>();
  const sizeOf = (expr: Expr): number => {
    const limbs = Math.ceil(expr.width / 64);
    if (expr.op === 'ref' || expr.op === 'const') return limbs;
    const size = sizes.get(expr) ?? operandsOf(expr).reduce((sum, operand) => sum + sizeOf(operand), limbs);
    sizes.set(expr, size);
    return size;
  };
  const evaluating = (exprs: readonly Expr[]): Estimate => {
    const size = exprs.reduce((sum, expr) => sum + sizeOf(expr), 2);
    return { size, cycle: size };
  };

  const statements = (body: readonly Statement[]): Estimate => total(body.map(statement));
  const statement = (one: Statement): Estimate => {
    if (!isChoice(one)) return evaluating(expressionsOf(one));
    const tested = one.kind === 'states' ? [] : [one.kind === 'if' ? one.condition : one.subject];
    return total([evaluating(tested), oneOf(branchesOf(one).map(({ body }) => statements(body)))]);
  };

  const called: Estimate[] = [];
  const subroutine = (index: number): Estimate => (called[index] ??= acts(design.subroutines![index]!.body));
  const acts = (body: readonly Act[]): Estimate => total(body.map(act));
  const act = (one: Act): Estimate => {
    if (one.kind === 'call') return { size: 1, cycle: subroutine(one.subroutine).cycle };
    if (one.kind === 'labelled') return acts(one.body);
    return total([evaluating(expressionsOfAct(one)), oneOf(bodiesOfAct(one).map(acts))]);
  };

  const routines = (design.routines ?? []).flatMap(({ procedures }) =>
    procedures.map(({ steps }, index): Estimate => {
      const { size } = total(steps.map((step) => evaluating(expressionsOfStep(step))));
      const repeats = steps.some((step, at) =>
        step.kind === 'jump' ? step.to <= at : step.kind === 'call' && step.procedure === index,
      );
      return { size, cycle: repeats ? REPEATS * size : size / 2 };
    }),
  );
  const turns = (design.processes ?? []).map((process) => ({ size: 1, cycle: subroutine(process.subroutine).cycle }));
  const code = called.flat().map(({ size }) => ({ size, cycle: 0 }));
  const storage = { size: design.facilities.length, cycle: design.facilities.length / 4 };
  return total([statements(design.bodies.flat()), ...routines, ...turns, ...code, storage]);
}
