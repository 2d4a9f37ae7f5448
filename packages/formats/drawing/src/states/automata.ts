import {
  addTo,
  type Design,
  effectOf,
  type Expr,
  type FacilityId,
  facilityOf,
  groupBy,
  type Guard,
  type GuardedAction,
  guardedActions,
  isOnes,
  isZero,
  placeParts,
  slice,
} from '@decksmith/ir';
import { plural } from '@decksmith/source';
import type { Arrow, Chart, Place } from './chart.ts';
import { type Machine, Within } from './within.ts';
import { wordsFor } from './words.ts';

/** A wider code is written in decimal. */
const BINARY_WIDTH = 12;

/** A chart for each register that has states. */
export function automataOf(design: Design): Chart[] {
  const drivers = new Map<FacilityId, GuardedAction[]>();
  for (const guarded of guardedActions(design))
    for (const id of new Set(effectOf(design, guarded.action).target.map(({ facility }) => facility)))
      addTo(drivers, id, guarded);
  const variables = new Set(design.routines?.flatMap((routine) => routine.variables));
  const states = design.facilities.filter((facility) => facility.kind === 'state');

  return [...groupBy(states, ({ register }) => register)].map(([register, own]) => {
    const byState = new Map<FacilityId, Map<bigint | undefined, GuardedAction[]>>();
    const driversOf: Machine['driversOf'] = (id, code) => {
      if (variables.has(id)) return undefined;
      if (!byState.has(id))
        byState.set(
          id,
          groupBy(drivers.get(id) ?? [], ({ guard }) => codeAround(guard, design, register)),
        );
      return [code, undefined].flatMap((key) => byState.get(id)!.get(key) ?? []);
    };
    const facility = design.facilities[register]!;
    const { name, width } = facility;
    const initial = facility.kind === 'register' ? facility.initial : undefined;
    const codeText = (code: bigint): string =>
      width > BINARY_WIDTH ? `${code}` : code.toString(2).padStart(width, '0');
    const places = new Map(
      own.map(({ code, localName, span }): [bigint, Place] => [
        code,
        { kind: 'state', name: localName, code: codeText(code), isStart: code === initial, span },
      ]),
    );
    const codes = [...places.keys()];
    const placeOf = (code: bigint): Place => {
      if (!places.has(code))
        places.set(code, {
          kind: 'state',
          name: '(no state)',
          code: codeText(code),
          isStart: code === initial,
          span: facility.span,
        });
      return places.get(code)!;
    };
    if (initial !== undefined) placeOf(initial);
    const arrows = arrowsOf({ design, register, driversOf }, codes, placeOf);
    const block = design.blocks[own[0]!.block]!;
    return {
      name,
      title: `Automaton ${block.kind === 'automaton' && !name.includes(block.name) ? `${block.name} (${name})` : name}`,
      notes: [`${plural(own.length, 'state')}. Where no condition holds, the state stays.`],
      states: [...places.values()],
      arrows,
    };
  });
}

/** The code of the state whose body holds a statement. */
function codeAround(innermost: Guard | undefined, design: Design, register: FacilityId): bigint | undefined {
  for (let guard = innermost; guard; guard = guard.parent) {
    const { choice, test } = guard;
    if (choice.kind === 'states' && choice.register === register && test.op === 'ref')
      return facilityOf(design, test.facility, 'state').code;
  }
  return undefined;
}

function arrowsOf(machine: Machine, codes: readonly bigint[], placeOf: (code: bigint) => Place): Arrow[] {
  const { design, register } = machine;
  const { width } = design.facilities[register]!;
  const text = (expr: Expr): string => wordsFor(expr, design.facilities);
  const computed = new Map<string, Place>();
  const byAction = new Map<GuardedAction, Arrow[]>();
  for (const code of codes) {
    const within = new Within(machine, code);
    for (const guarded of machine.driversOf(register, code)!) {
      const taken = within.conditionOf(guarded);
      if (isZero(taken)) continue;
      const { span } = guarded.action;
      const { target, source } = effectOf(design, guarded.action);
      for (const { part, offset } of placeParts(target).filter(({ part }) => part.facility === register)) {
        const unknown = (value: Expr): Place => {
          const name = `${text(part)} = ${text(value)}`;
          if (!computed.has(name)) computed.set(name, { kind: 'computed', name, span });
          return computed.get(name)!;
        };
        for (const { condition, value } of within.casesOf(slice(source, offset, part.width), taken)) {
          const to = value.op === 'const' && part.width === width ? placeOf(value.value) : unknown(value);
          addTo(byAction, guarded, { from: placeOf(code), to, label: isOnes(condition) ? '' : text(condition), span });
        }
      }
    }
  }
  const any: Place = { kind: 'any', name: 'any state', span: design.facilities[register]!.span };
  return [...byAction.values()].flatMap((arrows) =>
    [...groupBy(arrows, ({ to }) => to).values()].flatMap((alike) => {
      const isGeneral =
        new Set(alike.map(({ from }) => from)).size === codes.length &&
        alike.every(({ label }) => label === alike[0]!.label);
      return isGeneral && codes.length > 2 ? { ...alike[0]!, from: any } : alike;
    }),
  );
}
