/** The examples in each command's help, and what to suggest for a mistake that Commander has no guess for. */
import { didYouMean, listOf } from '@decksmith/source';
import type { Command } from 'commander';

/** What each does, and its arguments. The tests run them on the fixtures of these names. */
const EXAMPLES: Readonly<Record<string, readonly (readonly [string, string])[]>> = {
  decksmith: [
    ['Make a checked netlist', 'synth gcd.ddl -o gcd.v'],
    ['See the design in a browser', 'report gcd.ddl -o gcd.html'],
    ["Show a command's options and examples", 'sim --help'],
  ],
  check: [
    ['Check several decks', 'check gcd.ddl timer.ddl'],
    ['Write the diagnostics for a code scanner', 'check gcd.ddl --diagnostics sarif'],
  ],
  translate: [
    ['List the equations', 'translate gcd.ddl'],
    ['List them as they are once the conditions are distributed', 'translate gcd.ddl --pass 3'],
  ],
  sim: [
    ["Run the deck's own commands, and write a waveform", 'sim timer.ddl --vcd timer.vcd'],
    ['Run 20 cycles from given values', 'sim gcd.ddl --set A=12 --set B=18 --cycles 20 --watch A,B'],
  ],
  debug: [['Step through a run at a prompt', 'debug gcd.ddl --set A=12 --set B=18']],
  minimize: [
    ['Print a small cover', 'minimize segments.pla'],
    ['Find a minimum one', 'minimize segments.pla --exact -o least.pla'],
  ],
  optimize: [['Make a netlist shallow, and write it as AIGER', 'optimize tally.blif --goal delay -o tally.aig']],
  synth: [
    ['Map onto the built-in cells, with a test bench', 'synth gcd.ddl -o gcd.v --testbench gcd_tb.v'],
    ['Map onto a Liberty library', 'synth gcd.ddl --lib sample.lib --goal delay -o gcd.edif'],
    ['Check every pass on the way', 'synth gcd.ddl --verify-each'],
  ],
  run: [
    ['Save the equations as JSON', 'run gcd.ddl --passes translate -o gcd.dsir'],
    ['Choose the passes, and check each', 'run gcd.ddl --passes recode:gray,minimize,map --verify-each -o gcd.v'],
  ],
  pla: [
    ['Fit arrays of a given size', 'pla gcd.ddl --limits 16x48x8 --out-dir arrays'],
    ['Write a fuse file', 'pla counter.ddl --device GAL22V10 --out-dir gal'],
  ],
  rom: [['Assemble a control store for $readmemh', 'rom stack.fmsim -o stack.mem']],
  convert: [
    ['Write readable RTL', 'convert gcd.ddl -o gcd-rtl.v'],
    ['Save the whole design as JSON', 'convert gcd.ddl -o gcd.dsir'],
  ],
  verify: [['Prove that two files agree', 'verify nand.cmos nand.pla']],
  prove: [
    ['Look for conflicts, unreachable states and dead transfers', 'prove gcd.ddl'],
    ['Count the states that can be reached', 'prove counter.ddl --reach'],
  ],
  report: [['Write one page with every view', 'report gcd.ddl -o gcd.html']],
  draw: [
    ['Draw the state diagram', 'draw gcd.ddl --view states -o states.svg'],
    ['Draw every sheet of the schematic', 'draw gcd.ddl --view schematic --out-dir sheets'],
  ],
  playground: [
    ['Serve it on this machine', 'playground --port 8080'],
    ['Copy it for a static host', 'playground --out-dir site'],
  ],
  build: [
    ['Build what decksmith.config.json lists', 'build'],
    ['Rebuild on every change', 'build --watch'],
  ],
  types: [['Declare the ports of a deck for TypeScript', 'types gcd.ddl']],
};

export function addExamples(program: Command): void {
  for (const command of [program, ...program.commands]) {
    command.addHelpText('after', () => {
      const examples = (EXAMPLES[command.name()] ?? []).map(([title, line]) => `  # ${title}\n  decksmith ${line}`);
      return `\nExamples:\n${examples.join('\n\n')}`;
    });
  }
}

/** @param message Commander's, which has its own guess at a misspelt command or option if there is a near one. */
export function suggestionFor(message: string, program: Command): string | undefined {
  const [, value, choices] = /argument '(.*)' is invalid\. Allowed choices are (.*)\.$/m.exec(message) ?? [];
  if (choices) return didYouMean(value!.toLowerCase(), choices.split(', '));
  const [, kind, word = ''] = /unknown (command|option) '([^'=]*)/.exec(message) ?? [];
  const takers = program.commands.filter(({ options }) =>
    options.some(({ long, short }) => [long, short].includes(word)),
  );
  if (takers.length > 0) return `it is an option of ${listOf(takers.map((command) => command.name()))}`;
  if (message.includes('(Did you mean')) return undefined;
  if (kind === 'command')
    return /\.\w+$/.test(word)
      ? `a command comes first, as in decksmith check ${word}`
      : 'decksmith --help lists the commands';
  if (kind !== 'option') return undefined;
  const isShortOfDash = program.commands.some(({ options }) => options.some(({ long }) => long === `-${word}`));
  return isShortOfDash ? `did you mean -${word}?` : "a command's --help lists its options";
}
