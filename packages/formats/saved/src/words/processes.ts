import { type Act, bodiesOfAct, type Design, maskOf, type Pattern, type Process, type Subroutine } from '@decksmith/ir';
import { about, checked, type Codec, integer, optional, requireIndex } from '../codec/codec.ts';
import { type Fields, list, record, rows, variant } from '../codec/composite.ts';
import { partsFirst } from '../codec/order.ts';
import { MOST_NESTED, type Walk } from '../codec/walk.ts';
import { requireFit } from '../kit.ts';
import { localName, mark } from './facilities.ts';
import type { Scope } from './scope.ts';

/** Acts within acts, through all calls. */
const MOST_DEPTH = 2 * MOST_NESTED;

export function processFields(scope: Scope): Fields<Pick<Design, 'processes' | 'subroutines'>> {
  const { kit } = scope;
  let count = 0;
  const index = about(
    'An index into "subroutines".',
    checked(kit.index, (at, walk) => requireIndex('subroutine', at, count, walk)),
  );
  const subroutine = kit.define('Subroutine', 'Code of processes. It never calls itself, even through others.', () =>
    record<Subroutine>({
      name: kit.word,
      block: scope.block,
      isExclusive: mark('While a process is within it, no other has a turn.'),
      span: kit.span,
      body: rows(actOf(scope, index)),
    }),
  );
  const process = kit.define(
    'Process',
    'It has a turn in each cycle in which "enabled" is 1, until a restart or its end.',
    () => record<Process>({ enabled: scope.bit, subroutine: index }),
  );
  const subroutines = checked(rows(subroutine), checkCalls);
  return {
    subroutines: optional({
      ...subroutines,
      load(json, walk) {
        count = (json as unknown[]).length;
        return subroutines.load(json, walk);
      },
    }),
    processes: optional(rows(process, 1)),
  };
}

function actOf(scope: Scope, subroutine: Codec<number>): Codec<Act> {
  const { kit, expr } = scope;
  const { span } = kit;
  const label = integer(-Number.MAX_SAFE_INTEGER);
  const patterns = about(
    'Each matches what agrees with "value" in the bits of "care". The other bits of "value" are 0.',
    list(record<Pattern>({ value: kit.value, care: kit.value })),
  );
  return kit.define<Act>('Act', 'Each act sees what those before it wrote.', (self) => {
    const body = rows(self);
    const cases = rows(record<Extract<Act, { kind: 'select' }>['cases'][number]>({ patterns, body }));
    const act = variant<Act, 'kind'>('kind', {
      assign: ['Sets bits of registers, none twice.', { target: scope.targets('register'), source: expr, span }],
      write: ['Writes a word.', { memory: scope.facility('memory'), address: expr, source: expr, span }],
      ban: ['To come here breaks a rule of the language.', { diagnostic: kit.diagnostic, span }],
      if: ['Chooses by one bit.', { condition: scope.bit, span, then: body, otherwise: body }],
      select: ['Takes the first case that matches.', { subject: expr, span, cases, otherwise: body }],
      labelled: ['What "leave" and "restart" name.', { label, name: optional(localName(kit)), span, body }],
      leave: ['Goes on after the innermost open act with this label, or else ends the process.', { label, span }],
      restart: ['Ends the turn. The next starts with the innermost open act with this label.', { label, span }],
      call: ['Runs a subroutine.', { subroutine, span }],
    });
    return checked(act, (one, walk) => checkAct(one, scope, walk));
  });
}

function checkAct(act: Act, scope: Scope, walk: Walk): void {
  if (act.kind === 'assign' || act.kind === 'write') scope.requireSource(act, walk);
  if (act.kind === 'assign') {
    const masks = new Map<number, bigint>();
    act.target.forEach((part, at) => {
      const before = masks.get(part.facility) ?? 0n;
      if (before & maskOf(part)) walk.fail('the target has a bit twice', 'target', at);
      masks.set(part.facility, before | maskOf(part));
    });
  }
  if (act.kind !== 'select') return;
  act.cases.forEach(({ patterns }, index) =>
    patterns.forEach(({ value, care }, at) => {
      requireFit(care, act.subject.width, walk, 'cases', index, 'patterns', at, 'care');
      if (value & ~care) walk.fail('the value has a 1 outside "care"', 'cases', index, 'patterns', at, 'value');
    }),
  );
}

function checkCalls(subroutines: readonly Subroutine[], walk: Walk): void {
  const callsIn = (acts: readonly Act[]): number[] =>
    acts.flatMap((act) => (act.kind === 'call' ? act.subroutine : bodiesOfAct(act).flatMap(callsIn)));
  const depths = new Map<number, number>();
  const depthOf = (acts: readonly Act[]): number => {
    let most = 0;
    for (const act of acts) {
      if (act.kind === 'call') most = Math.max(most, depths.get(act.subroutine)!);
      for (const body of bodiesOfAct(act)) most = Math.max(most, depthOf(body));
    }
    return most + 1;
  };
  const visit = (at: number): void => {
    const depth = depthOf(subroutines[at]!.body);
    if (depth > MOST_DEPTH) walk.fail(`its acts and calls are nested more than ${MOST_DEPTH} deep`, at);
    depths.set(at, depth);
  };
  const onCycle = (at: number): never => walk.fail(`${subroutines[at]!.name} calls itself`, at);
  for (const root of subroutines.keys())
    partsFirst(
      root,
      (at) => callsIn(subroutines[at]!.body),
      (at) => depths.has(at),
      visit,
      onCycle,
    );
}
