/** Calls, and the copies of procedures that they need. */
import type { Act } from '@decksmith/ir';
import { fail, plural, type Span } from '@decksmith/source';
import type { Reference } from '../syntax.ts';
import { lowerAction, lowerLabelled } from './behaviour.ts';
import { isBelowRef } from './carriers.ts';
import { Code } from './code.ts';
import { type Context, type Copy, setRunning } from './context.ts';
import { type Entity, has, withoutPeriods } from './entities.ts';
import { mainsOf } from './entries.ts';
import { footprintOf } from './footprints.ts';
import { keyOf, passParameters } from './parameters.ts';

/** The label that RESUME leaves. It stands around each call that is made within the action of that name. */
export const resumeLabel = (context: Context, name: string): number => context.label(`resume ${name}`);

export function call(code: Code, callee: Entity, { actuals = [], span }: Pick<Reference, 'actuals' | 'span'>): void {
  const { name, formals, head } = callee;
  const related = [{ span: head.span, message: 'it is declared here' }];
  if (!callee.body || callee.body.kind === 'mapping')
    fail('bad-reference', span, `${name} has no body, so it cannot be called`, {
      hint: 'select a word with [ ], and bits with < >',
      related,
    });
  if (actuals.length !== formals.length)
    fail(
      'argument-count',
      span,
      `${name} takes ${plural(formals.length, 'parameter')}, but has ${actuals.length} here`,
      { related },
    );
  const bindings = passParameters(code, callee, actuals, span);
  if (has(callee, 'PROCESS')) return start(code, callee, span);
  const { context } = code;
  code.aroundCall = code.open.filter((open) => context.resumed.has(open)).map((open) => resumeLabel(context, open));
  try {
    code.emit(callOf(new Code(context, callee, bindings, code.process, code), span));
  } finally {
    code.aroundCall = [];
  }
}

/** The call of a procedure whose code is still empty, within those of its caller's `aroundCall` that it jumps to. */
export function callOf(code: Code, span: Span): Act {
  const subroutine = copyOf(code, span);
  const { exits } = code.context.footprints[subroutine]!;
  let act: Act = { kind: 'call', subroutine, span };
  for (const label of code.caller?.aroundCall ?? [])
    if (exits.has(label)) act = { kind: 'labelled', label, body: [act], span };
  return act;
}

export function checkCanRunAlone(entity: Entity, span: Span): void {
  if (!isBelowRef(entity) && !entity.formals.some((formal) => has(formal, 'REF'))) return;
  fail('unsupported', span, `${entity.name} cannot run on its own, since it has or sees a REF parameter`, {
    hint: 'start a procedure that calls it',
  });
}

function start(code: Code, process: Entity, span: Span): void {
  checkCanRunAlone(process, span);
  if (code.process) code.context.started.add(process);
  code.emit(setRunning([code.context.flags.get(process)!], true, span));
}

/** Each process has its own copies, so that two cannot meet in a temporary. */
function copyOf(code: Code, span: Span): number {
  const { context, entity, caller } = code;
  for (let outer = caller; outer; outer = outer.caller) {
    if (outer.entity !== entity) continue;
    fail('recursion', span, `${entity.name} is called while it is active`, {
      hint: 'its carriers exist only once; write a loop with REPEAT or RESTART',
    });
  }
  const key = `${code.process?.block} ${keyOf(code.bindings)}`;
  const byKey = context.copies.get(entity) ?? new Map<string, Copy[]>();
  context.copies.set(entity, byKey);
  const copies = byKey.get(key) ?? [];
  byKey.set(key, copies);
  const known = copies.find(({ asked }) =>
    [...asked].every(([label, was]) => (caller?.isOpen(label) ?? false) === was),
  );
  if (known) {
    context.reach(known.height, span);
    return known.subroutine;
  }
  const before = context.deepest;
  context.deepest = context.meter.depth;
  context.nested(span, () => lowerLabelled(code, entity.name, entity.head.name.span, () => lowerBody(code)));
  const height = context.deepest - context.meter.depth;
  context.deepest = Math.max(before, context.deepest);
  const footprint = footprintOf(code.acts, context.footprints);
  context.spend((footprint.reads.size + footprint.writes.size) >> 4, span);
  const { block, head } = entity;
  const subroutine = context.addSubroutine(
    {
      name: withoutPeriods(entity.name),
      block,
      body: code.acts,
      span: head.name.span,
      ...(has(entity, 'CRITICAL') && { isExclusive: true }),
    },
    footprint,
  );
  copies.push({ subroutine, asked: code.asked, height });
  return subroutine;
}

/** An entity with sections behaves as its main procedure does. */
function lowerBody(code: Code): void {
  const { entity } = code;
  if (entity.body?.kind === 'behaviour') return lowerAction(code, entity.body.action);
  code.context.diagnostics.attempt(() => {
    for (const main of mainsOf(entity)) call(code, main, { actuals: [], span: main.head.span });
  });
}
