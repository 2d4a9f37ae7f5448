/** Calls, and the copies of procedures that they need. */
import type { Act, Expr } from '@decksmith/ir';
import { resized } from '@decksmith/parser-kit';
import { fail, plural, type Span } from '@decksmith/source';
import type { Node, Reference } from '../syntax.ts';
import { lowerAction, lowerLabelled } from './behaviour.ts';
import { type Bindings, isBelowRef, overlay, referencesIn, rowsOf, storageOf } from './carriers.ts';
import { Code } from './code.ts';
import type { Context } from './context.ts';
import { type Entity, has, lookUp, scopesOf, withoutPeriods } from './entities.ts';
import { mainsOf } from './entries.ts';
import { lowerValue } from './expressions.ts';
import { footprintOf } from './footprints.ts';
import { everyPiece, mapSubscripts, readPlace } from './places.ts';
import { targetOf, targetWidth } from './references.ts';
import { single, type Storage, wordAt } from './storage.ts';
import { store } from './stores.ts';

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
    const subroutine = copyOf(new Code(context, callee, bindings, code.process, code), span);
    const labels = code.aroundCall.filter((label) => context.footprints[subroutine]!.exits.has(label));
    code.emit(
      labels.reduce((act: Act, label): Act => ({ kind: 'labelled', label, body: [act], span }), {
        kind: 'call',
        subroutine,
        span,
      }),
    );
  } finally {
    code.aroundCall = [];
  }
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
  const source = { op: 'const', width: 1, value: 1n } as const;
  code.emit({ kind: 'assign', target: [code.context.running.get(process)!], source, span });
}

/** All actual parameters are evaluated before a formal one is loaded. */
function passParameters(code: Code, callee: Entity, actuals: readonly Node[], span: Span): Bindings {
  const inherited = scopesOf(callee)
    .slice(1)
    .flatMap(({ formals }) => formals);
  const bindings: Bindings = new Map([...code.bindings].filter(([entity]) => inherited.includes(entity)));
  const loaded = callee.formals.filter((formal) => !has(formal, 'REF'));
  let values: Expr[] = [];
  callee.formals.forEach((formal, at) => {
    const actual = actuals[at]!;
    const { words, width } = formal.structure!;
    const lower = (): Expr[] => {
      if (has(formal, 'REF')) bindings.set(formal, bound(code, formal, actual));
      else if (!words) return [resized(lowerValue(code, actual, width), width)];
      else return wordsOf(code, bound(code, formal, actual), span).map((place) => readPlace(place, code.keeper(span)));
      return [];
    };
    values = code.second(span, lower, (guard) => values.map(guard)).flat();
  });
  const places = loaded.flatMap((formal) => wordsOf(code, storageOf(formal, bindings, code.context), span));
  // An actual parameter may read a formal one that is loaded before it.
  const written = new Map<number, bigint>();
  const guard = code.guard(written, span);
  const safe = values.map((value, at) => {
    const kept = guard(value);
    for (const piece of places[at]!)
      if (piece.op !== 'choice') written.set(piece.op === 'ref' ? piece.facility : piece.memory, -1n);
    return kept;
  });
  safe.forEach((value, at) => store(code, places[at]!, value, span));
  return bindings;
}

function wordsOf({ context }: Code, storage: Storage, span: Span): ReturnType<typeof wordAt>[] {
  context.spend(4 * storage.count, span);
  return Array.from({ length: storage.count }, (_, position) => wordAt(storage, position));
}

/** The storage of an actual parameter. A computed subscript is evaluated once, at the call. */
function bound(code: Code, formal: Entity, actual: Node): Storage {
  const { context } = code;
  const references = referencesIn(actual);
  const isRows = references.some(({ name, words }) =>
    words ? words.right : lookUp(name, code.entity).structure?.words,
  );
  if (isRows) {
    const rows = rowsOf(actual, code.entity, code.bindings, context);
    const ends = rows.map((row) =>
      [0, row.count - 1].map((at) => context.numbering.of(readPlace(wordAt(row, at), (word) => word))),
    );
    const names = references.map(({ name }) => lookUp(name, code.entity)).map(({ block, name }) => `${block}.${name}`);
    const isDirect = rows.every(({ stride }) => stride !== undefined);
    const key = isDirect ? ends.join() : `${ends.join()} ${names.join()} ${keyOf(code.bindings)}`;
    return { ...overlay(formal, rows, actual), identity: context.numbering.ofText(key) };
  }
  const fixed = (subscript: Expr): Expr => (subscript.op === 'const' ? subscript : code.copy(subscript, actual.span));
  const place = mapSubscripts(targetOf(code, actual), fixed);
  const row = single(place, targetWidth(code, actual), everyPiece(place).length);
  return { ...overlay(formal, [row], actual), identity: context.numbering.of(readPlace(place, (word) => word)) };
}

const keyOf = (bindings: Bindings): string =>
  [...bindings]
    .flatMap(([entity, storage]) => (has(entity, 'REF') && typeof storage === 'object' ? [storage.identity] : []))
    .join();

/**
 * The subroutine for a procedure whose code is still empty. Each process has its own copies, so that two cannot meet
 * in a temporary.
 */
export function copyOf(code: Code, span: Span): number {
  const { context, entity, caller } = code;
  for (let outer = caller; outer; outer = outer.caller) {
    if (outer.entity !== entity) continue;
    fail('recursion', span, `${entity.name} is called while it is active`, {
      hint: 'its carriers exist only once; write a loop with REPEAT or RESTART',
    });
  }
  const key = `${code.process?.block} ${keyOf(code.bindings)}`;
  const byKey = context.copies.get(entity) ?? new Map<string, never[]>();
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
