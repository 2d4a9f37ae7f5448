import { anyOf, type BulkEvent, type Design, type Expr, type Rows, type StimulusStream } from '@decksmith/ir';
import type { Console } from './console.ts';
import type { Machine, Plan, Watcher } from './machine.ts';

export interface StimulusOptions {
  readonly stimulus?: StimulusStream | undefined;
  /** The run ends here if the stimulus has not ended before. */
  readonly cycles: number;
  readonly watched: readonly Expr[];
  /** Give one row only, with the state after the last cycle. */
  readonly final?: boolean | undefined;
  readonly watcher?: Watcher | undefined;
  /** Is called before a cycle, to set more. Returns the next cycle before which it must be called. */
  readonly prepare?: (cycle: number) => number;
  /** One bit. The run ends before a cycle in which it is 1, as it does with the design's `stop`. */
  readonly ends?: Expr | undefined;
  /** One bit. A cycle in which it is 0 has no row. */
  readonly shown?: Expr | undefined;
  readonly console?: Console | undefined;
}

/** The plan of the machine that `runStimulus` takes. */
export function planOf({ stop }: Design, options: StimulusOptions): Plan {
  const { stimulus, watched, final, watcher, ends, shown } = options;
  return {
    inputs: stimulus?.targets ?? [],
    pause: anyOf([stop, ends, options.console?.isBusy].filter((bit) => bit !== undefined)),
    recorded: [...(watcher?.values ?? []), ...(final ? [] : [...watched, ...(shown ? [shown] : [])])],
    setsClocks: false,
  };
}

/** Row k is cycle k: registers before its edge, and terminals as row k of the stimulus makes them. */
export function* runStimulus(machine: Machine, options: StimulusOptions): Generator<BulkEvent> {
  const { stimulus, watched, final, watcher, shown } = options;
  const endings = [machine.design.stop, options.ends].filter((bit) => bit !== undefined);
  const cycles = Math.min(options.cycles, stimulus?.length ?? Infinity);
  const present = (values: readonly Expr[]): bigint[] => values.map((value) => machine.get(value));
  const blocks = stimulus?.blocks()[Symbol.iterator]();
  let reason: 'input' | 'cycles' | 'stop' = cycles < options.cycles ? 'input' : 'cycles';
  let block: Rows | undefined;
  let [cycle, blockStart, prepared] = [0, 0, 0];

  while (cycle < cycles) {
    if (blocks && cycle === blockStart + (block?.count ?? 0))
      [block, blockStart] = [blocks.next().value as Rows, cycle];
    if (cycle === prepared) prepared = options.prepare?.(cycle) ?? Infinity;
    const row = cycle - blockStart;
    const most = Math.min(cycles - cycle, prepared - cycle, block ? block.count - row : Infinity);
    const recorded = machine.burst?.(most, block?.slice(row, row + most));
    if (recorded?.count) {
      yield* eventsOf(recorded, cycle, options);
      cycle += recorded.count;
    } else {
      stimulus?.targets.forEach((target, column) => machine.set(target, block!.value(row, column)));
      if (endings.some((bit) => machine.get(bit) === 1n)) {
        reason = 'stop';
        break;
      }
      options.console?.offer(machine);
      watcher?.instant(cycle, present(watcher.values));
      if (!final && (!shown || machine.get(shown) === 1n)) yield { kind: 'row', time: cycle, values: present(watched) };
      if (options.console) options.console.step(machine);
      else machine.step();
      cycle++;
    }
    if (machine.diagnostics.some(({ severity }) => severity === 'error')) return;
  }
  watcher?.instant(cycle, present(watcher.values));
  if (final) yield { kind: 'row', time: cycle, values: present(watched) };
  yield { kind: 'end', time: cycle, reason };
}

/** Hands on what a burst has recorded. */
function* eventsOf(
  recorded: Rows,
  time: number,
  { watcher, watched, final, shown }: StimulusOptions,
): Generator<BulkEvent> {
  const first = watcher?.values.length ?? 0;
  watcher?.cycles(time, recorded.columns(0, first));
  if (final) return;
  const rows = recorded.columns(first, first + watched.length);
  const isShown = (row: number): boolean => !shown || rows.words[row * rows.stride + recorded.offsets.at(-1)!] === 1;
  for (let from = 0, to = 0; from < rows.count; from = ++to) {
    while (to < rows.count && isShown(to)) to++;
    if (to > from) yield { kind: 'rows', time: time + from, rows: rows.slice(from, to) };
  }
}
