import { type Expr, type Interval, type Schedule, type Setting } from '@decksmith/ir';
import { about, checked, type Codec, flag, integer, oneOf, optional, requireIndex, savedAs } from '../codec/codec.ts';
import { list, mapOf, record, rows, setOf } from '../codec/composite.ts';
import { requireFit, requireWidth } from '../kit.ts';
import { probeOf } from './routines.ts';
import type { Scope } from './scope.ts';

export function scheduleOf(scope: Scope): Codec<Schedule> {
  const { kit, bit } = scope;
  const setting = kit.define('Setting', 'A value for bits of inputs or storage, or for a memory word.', () =>
    checked(record<Setting>({ target: scope.expr, value: kit.value }), ({ target, value }, walk) => {
      if (!canBeSet(target, scope))
        walk.fail('only inputs, storage and words at constant addresses can be set', 'target');
      requireFit(value, target.width, walk, 'value');
    }),
  );
  const cycles = savedAs<number, number | undefined>(
    optional(kit.index),
    (count, walk) =>
      count === Infinity ? undefined : typeof count === 'number' ? count : walk.mustBe('a number', count),
    (count) => count ?? Infinity,
  );
  const interval = record<Interval>({
    first: kit.index,
    period: integer(1),
    onClock: about('It counts the cycles of the clocks, not those of the run.', flag()),
    columns: about('Indices into "probes".', list(kit.index)),
  });
  const schedule = record<Schedule>({
    cycles: about('The most cycles that it runs. Without this, the user says.', cycles),
    radix: oneOf(2, 8, 10, 16),
    resumes: about(
      'It goes on from the run before it, and perhaps from its counts of cycles.',
      optional(record<NonNullable<Schedule['resumes']>>({ keepsCount: flag(), keepsClock: flag() })),
    ),
    initial: about('Values that are given when the run starts.', optional(rows(setting))),
    settings: mapOf('cycle', kit.index, 'settings', list(setting)),
    events: about('The cycles in which the cards disturb the design.', optional(setOf(kit.index))),
    idle: about('The run ends when this is 1, unless an event is to come.', optional(bit)),
    repeats: about(
      'The run ends after "most" cycles in a row in which the same of these bits are 1.',
      optional(record<NonNullable<Schedule['repeats']>>({ activities: list(bit), most: kit.index })),
    ),
    probes: about('What to show. With none, the outputs.', rows(probeOf(scope))),
    shown: about('A cycle in which this is 0 has no row.', optional(bit)),
    intervals: about('Columns that are shown only in some cycles.', optional(rows(interval))),
    readings: about(
      'What is shown under the name of an input.',
      optional(mapOf('facility', scope.facility(), 'value', scope.expr)),
    ),
  });
  return kit.define(
    'Schedule',
    'A run that the deck\'s own cards ask for. Its expressions are those of "design".',
    () =>
      checked(schedule, ({ intervals = [], probes, readings = [] }, walk) => {
        intervals.forEach(({ columns }, index) =>
          columns.forEach((column, at) =>
            requireIndex('probe', column, probes.length, walk, 'intervals', index, 'columns', at),
          ),
        );
        [...readings].forEach(([id, { width }], at) =>
          requireWidth(width, scope.facilities[id]!.width, walk, 'readings', at, 'value'),
        );
      }),
  );
}

function canBeSet(target: Expr, scope: Scope): boolean {
  if (target.op === 'concat') return target.parts.every((part) => part.op !== 'concat' && canBeSet(part, scope));
  if (target.op === 'read') {
    const memory = scope.facilities[target.memory]!;
    return memory.kind === 'memory' && target.address.op === 'const' && target.address.value < memory.words;
  }
  if (target.op !== 'ref') return false;
  const facility = scope.facilities[target.facility]!;
  return facility.kind === 'terminal'
    ? facility.holder !== undefined
    : ['input', 'register', 'delay'].includes(facility.kind);
}
