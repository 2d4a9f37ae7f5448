/** The library's simulations, collected whole or stepped. */
import { singleEvents } from '@decksmith/format-trace';
import { symbolsOf, symbolText } from '@decksmith/ir';
import { choice, consoleOf, fileOf } from './arguments.ts';
import { loadedOf } from './designs.ts';
import { publicDiagnostic } from './errors.ts';
import * as jobs from './internal.ts';
import { Stepper } from './stepper.ts';
import type { Design, SimulateOptions, Simulator, SimulatorOptions, Trace } from './types.ts';

export function tracesOf(design: Design, options: SimulateOptions): Trace[] {
  const { stimulus, commands, cycles, watch, final } = options;
  const engine = choice(options.engine, jobs.SIMULATION_ENGINES);
  const files = { stimulus: stimulus && fileOf(stimulus), commands: commands && fileOf(commands) };
  const printed: number[] = [];
  const console = options.console && consoleOf(options.console, printed);
  const { runs, diagnostics } = jobs.simulate(loadedOf(design), { ...files, cycles, watch, final, engine, console });
  return runs.map((simulation): Trace => {
    const { events, simulator, unfinished } = simulation.run();
    const listing: Trace['listing'][number][] = [];
    simulator.onShow = (items, time) => items.forEach((item) => listing.push({ time, ...item }));
    const all = [...singleEvents(events)];
    const reported = [...diagnostics, ...simulator.diagnostics, ...unfinished].map(publicDiagnostic);
    const symbols = simulation.layout.columns.map((column) => column.symbols);
    return {
      columns: simulation.layout.columns.map(({ label }) => label),
      ...(symbols.some(Boolean) && { symbols }),
      rows: all.flatMap((event) => (event.kind === 'row' ? [{ time: event.time, values: event.values }] : [])),
      dumps: all.flatMap((event) =>
        event.kind === 'dump' ? [{ time: event.time, memory: event.name, from: event.from, words: event.words }] : [],
      ),
      listing,
      ...(console && { printed: new TextDecoder().decode(Uint8Array.from(printed)) }),
      warnings: reported.filter(({ severity }) => severity === 'warning'),
      errors: reported.filter(({ severity }) => severity === 'error'),
    };
  });
}

export function simulatorOf(design: Design, options: SimulatorOptions): Simulator {
  const loaded = loadedOf(design);
  return new Stepper(loaded.design, givenInputs(loaded), options);
}

/** The values that inputs were given as the design was read. */
export function givenInputs({ design, inputs }: jobs.Loaded): Record<string, string> {
  return Object.fromEntries(
    inputs.map(({ name, target, value }) => [name, symbolText(value, symbolsOf(design, target))]),
  );
}
