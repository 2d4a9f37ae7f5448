/** The commands that act on the simulation. */
import type { Radix } from '@decksmith/ir';
import { fail, listOf, plural, type Span, textOf } from '@decksmith/source';
import { readAssignments } from './assignment.ts';
import { TABLES } from './counters.ts';
import { lineName } from './places.ts';
import type { State, Work } from './state.ts';
import { countOf, groupsOf, isEmpty, itemsOf, required, requireNothing, unquoted } from './text.ts';
import type { Item } from './values.ts';

/** @param rest What follows the command's name. */
export type Performer = (state: State, rest: Span) => Work | undefined;

const RADIXES: Readonly<Record<string, Radix>> = {
  2: 2,
  8: 8,
  10: 10,
  16: 16,
  binary: 2,
  octal: 8,
  decimal: 10,
  hex: 16,
  hexadecimal: 16,
};

function itemsIn({ values, machine }: State, rest: Span): Item[] {
  return itemsOf(rest).map((span) => values.item(required(span, 'a value', 'show A, M[0:7]'), machine.simulator));
}

function addBreak(kind: 'break' | 'watch', state: State, rest: Span): undefined {
  const number = state.breaks.add(kind, rest, state.machine);
  state.print([`break ${number} is set`]);
}

export const PERFORMERS = {
  step: (state, rest) => state.go({ unit: 'cycle', count: isEmpty(rest) ? 1 : countOf(rest) }),
  act: (state, rest) => state.go({ unit: 'act', count: isEmpty(rest) ? 1 : countOf(rest) }),
  run: (state, rest) =>
    state.go(
      { unit: 'cycle', count: isEmpty(rest) ? state.bound : countOf(rest), isBound: isEmpty(rest) },
      { examinesStart: true },
    ),

  break: (state, rest) => addBreak('break', state, rest),
  watch: (state, rest) => addBreak('watch', state, rest),
  breaks(state, rest) {
    requireNothing(rest);
    state.print(state.breaks.list());
  },
  delete({ breaks: { all } }, rest) {
    const given = textOf(required(rest, 'the number of a break, or all', 'delete 1')).toLowerCase() === 'all';
    const numbers = given
      ? [...all.keys()]
      : itemsOf(rest).map((span) =>
          all.has(countOf(span))
            ? countOf(span)
            : fail('undeclared', span, `there is no break ${textOf(span)}`, { hint: 'breaks lists them' }),
        );
    for (const number of numbers) all.delete(number);
  },

  show(state, rest) {
    const { outputs } = state.design;
    const all = (): Item[] => outputs.map(({ name, value, span }) => ({ label: name, value, span }));
    state.show(isEmpty(rest) && outputs.length ? all() : itemsIn(state, rest));
  },
  set(state, rest) {
    const assignments = readAssignments(rest, state.values, state.machine.simulator);
    state.set(assignments.flatMap(({ settings }) => settings));
  },
  display(state, rest) {
    const items = isEmpty(rest) ? [] : itemsIn(state, rest);
    state.displays = [...state.displays.filter(({ label }) => !items.some((item) => item.label === label)), ...items];
    state.show(state.displays);
  },
  undisplay(state, rest) {
    const keyOf = (label: string): string => label.replace(/\s/g, '').toUpperCase();
    const keys = (isEmpty(rest) ? [] : itemsOf(rest)).map((span) =>
      state.displays.some(({ label }) => keyOf(label) === keyOf(textOf(span)))
        ? keyOf(textOf(span))
        : fail('undeclared', span, `${textOf(span)} is not displayed`, { hint: 'display lists what is' }),
    );
    state.displays = state.displays.filter(({ label }) => keys.length > 0 && !keys.includes(keyOf(label)));
  },
  load(state, rest) {
    const [memory, path] = groupsOf(rest, /^([^\s=]+)(?:\s*=|\s)\s*(\S.*)$/ds) ?? [];
    if (!memory || !path) fail('syntax', rest, 'expected a memory and a file', { hint: 'as in: load M program.hex' });
    const image = state.host.readImage(textOf(memory), unquoted(path), rest.file);
    state.load(image);
    state.print([`${plural(image.length, 'word')} loaded`]);
  },
  radix(state, rest) {
    const name = textOf(rest).toLowerCase();
    if (!name) state.print([`the radix is ${state.values.radix}`]);
    else if (Object.hasOwn(RADIXES, name)) state.values.radix = RADIXES[name]!;
    else fail('bad-constant', rest, 'expected 2, 8, 10 or 16');
  },

  count(state, rest) {
    const name = textOf(rest).toLowerCase();
    const chosen = TABLES.filter((table) => !name || table === name);
    if (name === 'clear') state.counters.clear();
    else if (!chosen.length) fail('syntax', rest, `expected ${listOf([...TABLES, 'clear'], 'or')}`);
    else {
      const tables = chosen.map((table) => state.counters.table(table, { withZeros: name !== '' }));
      const lines = tables.flatMap((table) => (table.length ? ['', ...table] : [])).slice(1);
      state.print(lines.length ? lines : [name ? `the design has no ${name}` : 'nothing has been counted']);
    }
  },
  where(state, rest) {
    requireNothing(rest);
    const { machine, places } = state;
    state.print(state.position());
    const calls = machine.act ? machine.simulator.processes.calls.toReversed() : [];
    // What a parser wraps around a procedure has that procedure's place.
    const own = calls.filter(
      ({ span }, at) => span.file !== calls[at - 1]?.span.file || span.start !== calls[at - 1]!.span.start,
    );
    state.print(own.map(({ name, span }) => `  in ${name}, of ${lineName(span)}`));
    const due = places
      .due(machine)
      .filter((action) => places.isTransfer(action))
      .sort((a, b) => a.span.start - b.span.start);
    state.print(
      new Set(
        due.map(({ span }) => `  ${lineName(span)}: ${span.file.line(span.file.position(span.start).line).trim()}`),
      ),
    );
  },
  reset(state, rest) {
    requireNothing(rest);
    state.reset();
    state.print(state.position());
  },
  echo: (state, rest) => void state.print([textOf(rest)]),
} satisfies Record<string, Performer>;
