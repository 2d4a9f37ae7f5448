import { compile } from '@decksmith/compiled';
import { type Design, memoryWord, ones, Rows, wholeOf } from '@decksmith/ir';
import { type Engine, type Machine, planOf, runStimulus, Simulator, Undecided } from '@decksmith/sim';
import { type Diagnostic, once, Random } from '@decksmith/source';

const compiled: Engine = (design, plan) => {
  const machine = compile(design, plan);
  if (typeof machine === 'string') throw new Error(machine);
  return machine;
};

/** The compiled engine in each way that a driver can use it. */
const WAYS: Record<string, { readonly engine: Engine; readonly final: boolean }> = {
  'in bursts': { engine: compiled, final: false },
  'with no rows': { engine: compiled, final: true },
  'cycle by cycle': {
    engine: (design, plan) => Object.assign(compiled(design, plan), { burst: undefined }),
    final: false,
  },
};

/**
 * Runs a design on random inputs in the reference and in the compiled simulator. Compares every facility in every
 * cycle, the memories at the end, what is shown, and the diagnostics with their order. Returns the disagreements.
 * @param isThorough False tries only one way, which the seed picks.
 */
export function compareEngines(design: Design, seed: number, cycles = 40, isThorough = true): string[] {
  const [traced, final] = [false, true].map((isFinal) =>
    once(() => recordOf(design, seed, cycles, () => new Simulator(design), isFinal)),
  );
  const ways = Object.entries(WAYS).filter((_, at, all) => isThorough || at === seed % all.length);
  return ways.flatMap(([way, { engine, final: isFinal }]) => {
    const [expected, found] = [(isFinal ? final! : traced!)(), recordOf(design, seed, cycles, engine, isFinal)];
    const at = [...expected, ''].findIndex((line, index) => line !== (found[index] ?? ''));
    return at < 0
      ? []
      : [`the compiled simulator, ${way}, gives\n${found[at] ?? 'nothing'}\nfor\n${expected[at] ?? 'nothing'}`];
  });
}

function recordOf(design: Design, seed: number, cycles: number, engine: Engine, final: boolean): string[] {
  const random = new Random(seed);
  const wholes = design.facilities.map(({ kind, width }, id) =>
    kind === 'memory' ? memoryWord(id, width, 0) : wholeOf(design, id),
  );
  const targets = wholes.filter((_, id) => design.facilities[id]!.kind === 'input');
  const rows = Rows.of(
    targets.map(({ width }) => width),
    cycles,
  );
  for (let row = 0; row < cycles; row++)
    targets.forEach(({ width }, column) =>
      rows.put(row, column, random.chance(0.2) ? ones(width) : random.bits(width)),
    );
  const options = { stimulus: { targets, length: cycles, blocks: () => [rows] }, cycles, watched: wholes, final };

  const machine = engine(design, planOf(design, options));
  const [lines, shown]: [string[], string[]] = [[], []];
  machine.onShow = (items, cycle) =>
    shown.push(`${cycle}: ${items.map(({ label, value }) => `${label}=${value}`).join()}`);
  try {
    for (const event of runStimulus(machine, options)) {
      if (event.kind === 'end') lines.push(`${event.reason} at ${event.time}`);
      if (event.kind === 'row') lines.push(`${event.time}: ${event.values.join()}`);
      for (let row = 0; event.kind === 'rows' && row < event.rows.count; row++)
        lines.push(`${event.time + row}: ${event.rows.values(row).join()}`);
    }
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
    lines.push(...error.diagnostics.map(textOf));
  }
  return [...lines, ...shown, ...machine.diagnostics.map(textOf), ...wordsOf(machine)];
}

const textOf = ({ severity, span, message, related = [] }: Diagnostic): string =>
  `${severity} at ${[span, ...related.map((other) => other.span)].map(({ start }) => start).join()}: ${message}`;

function wordsOf({ memories }: Machine): string[] {
  return [...memories]
    .flatMap(([id, words]) => [...words].flatMap(([address, value]) => (value ? `${id}[${address}]=${value}` : [])))
    .sort();
}
