import { cardsDriver, type Driver, scriptDriver, stimulusDriver, type Subject } from '@decksmith/debug';
import { readStimulus } from '@decksmith/format-trace';
import { asRefs, type Design, Directory, type Setting } from '@decksmith/ir';
import { readCommands } from '@decksmith/parser-ddl';
import { readConditionAt, readValueAt } from '@decksmith/parser-property';
import { Console } from '@decksmith/sim';
import type { Diagnostic, SourceFile } from '@decksmith/source';
import { type ConsoleOptions, wiringOf } from './console.ts';
import { reference } from './engines.ts';
import { fillingOf, type GivenImage } from './images.ts';
import { type Loaded, resolved } from './load.ts';
import { withPortsChosen } from './switch/designs.ts';

export function toDebug(
  given: Loaded,
  stimulus: SourceFile | undefined,
  console?: ConsoleOptions,
): { subject: Subject; diagnostics: readonly Diagnostic[] } {
  const loaded = withPortsChosen(given, stimulus);
  const { driver, diagnostics } = driverOf(loaded, stimulus, console && opener(loaded, console));
  return {
    subject: { design: loaded.design, driver, readCondition: readConditionAt, readValue: readValueAt },
    diagnostics,
  };
}

function opener(loaded: Loaded, { links, open }: ConsoleOptions): () => Console {
  const wiring = wiringOf(loaded, links);
  return () => new Console(wiring, open());
}

/** Where a debugger's inputs come from: the stimulus, or else the deck's own cards, as in a simulation. */
function driverOf(
  { design, inputs, commands, schedules }: Loaded,
  file: SourceFile | undefined,
  openConsole: (() => Console) | undefined,
): { driver: Driver; diagnostics: readonly Diagnostic[] } {
  if (file) {
    const preset = new Set(inputs.flatMap(({ target }) => asRefs(target)!.map(({ facility }) => facility)));
    const { stimulus, diagnostics } = readStimulus(file, design, preset);
    return { driver: stimulusDriver(design, inputs, stimulus, reference, openConsole), diagnostics };
  }
  if (openConsole)
    return { driver: stimulusDriver(design, inputs, undefined, reference, openConsole), diagnostics: [] };
  const { runs = [], diagnostics = [] } = commands ? readCommands(commands, design) : {};
  if (runs.length) return { driver: scriptDriver(inputs, runs), diagnostics };
  return {
    driver: schedules?.length
      ? cardsDriver(design, inputs, schedules)
      : stimulusDriver(design, inputs, undefined, reference),
    diagnostics,
  };
}

/** An image as values for a simulation that is under way. */
export function imageSettings(design: Design, name: string, image: GivenImage): Setting[] {
  const { contents, wordAt } = fillingOf(
    name,
    resolved(new Directory(design).find(name)).value,
    design.facilities,
    image,
  );
  return [...contents].map(([address, value]) => ({ target: wordAt(address), value }));
}
