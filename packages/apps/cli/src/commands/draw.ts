import { join } from 'node:path';
import { drawArrays, type Drawing, drawPinouts } from '@decksmith/format-drawing';
import { drawingsOf, type Findings } from '@decksmith/report/internal';
import { columns, DiagnosticError, didYouMean, listOf, printable, UsageError } from '@decksmith/source';
import { type Command, InvalidArgumentError } from 'commander';
import { EXIT, type Invocation } from '../invocation.ts';
import { choice, wholeNumber } from '../options.ts';
import { findViews, statusOf, type ViewFlags, viewOptions } from '../views.ts';

const DRAWN = ['states', 'schematic', 'arrays', 'pinout', 'waves'] as const;
type View = (typeof DRAWN)[number];

interface Flags extends ViewFlags {
  readonly view: View;
  readonly output?: string;
  readonly outDir?: string;
  readonly sheet?: string;
  readonly sheetSize?: number;
}

/** Layout takes time by the square of a sheet's size. */
const LARGEST_SHEET = 1000;

/** The options that only some views heed. */
const ONLY_FOR: readonly (readonly [readonly View[], readonly string[]])[] = [
  [['schematic'], ['--modular', '--clocking', '--goal', '--sheet-size']],
  [
    ['arrays', 'pinout'],
    ['--device', '--limits', '--pins', '--scope', '--power-up', '--max-arrays', '--no-split'],
  ],
  [['waves'], ['--stimulus', '--commands', '--cycles', '--watch']],
];

const NOTHING: Readonly<Record<View, string>> = {
  states: 'has no automaton and no steps',
  schematic: 'has no parts',
  arrays: 'needs no array',
  pinout: 'needs no array',
  waves: 'has no run',
};

function sheetSize(text: string): number {
  const size = wholeNumber(text);
  if (size < 1 || size > LARGEST_SHEET) throw new InvalidArgumentError(`Write a number from 1 to ${LARGEST_SHEET}.`);
  return size;
}

export function addDraw(program: Command, invocation: Invocation): void {
  const command = program
    .command('draw')
    .description('draw state diagrams, a schematic, dot diagrams, pinouts or waveforms as SVG')
    .argument('<file>')
    .addOption(choice('--view <view>', 'what to draw', DRAWN).makeOptionMandatory())
    .option('-o, --output <file>', 'the one drawing, which ends in .svg (default: standard output)')
    .option('--out-dir <folder>', 'where each drawing gets a file')
    .option('--sheet <name>', 'only one drawing, by its name or its place from 1')
    .option('--sheet-size <n>', 'about how many gates a sheet of the schematic holds (default: 60)', sheetSize);
  viewOptions(command).action((path: string, flags: Flags) => {
    vet(command, flags);
    run(path, flags, invocation);
  });
}

function vet(command: Command, { view, output, outDir, device, json }: Flags): void {
  if (output !== undefined && outDir !== undefined) throw new UsageError('give -o or --out-dir, not both');
  if (output !== undefined && /\.(?!svg$)\w+$/i.test(output))
    throw new UsageError(`${output} is no name for a drawing`, 'end it in .svg');
  if (json && outDir === undefined && (output ?? '-') === '-')
    throw new UsageError('--json and the drawing cannot share standard output', 'add -o or --out-dir');
  if (view === 'pinout' && device === undefined)
    throw new UsageError('only a device has pins', 'name one, as in --device GAL22V10');
  for (const option of command.options) {
    const [views] = ONLY_FOR.find(([, flags]) => flags.includes(option.long!)) ?? [];
    if (views && !views.includes(view) && command.getOptionValueSource(option.attributeName()) === 'cli')
      throw new UsageError(`${option.long!} is for --view ${listOf(views, 'or')}`);
  }
}

function run(path: string, { output, ...flags }: Flags, invocation: Invocation): void {
  const { outputs, terminal } = invocation;
  const { view, outDir } = flags;
  const file = output === '-' ? undefined : output;
  const findings = findViews(path, { ...flags, views: [view === 'pinout' ? 'arrays' : view] }, file, invocation);
  invocation.status = statusOf(findings);
  // A run that ends in an error is worth seeing.
  if (invocation.status !== EXIT.success && !('result' in findings.waves)) return;

  const drawings = chosen(drawn(findings, flags), flags.sheet);
  if (outDir === undefined && drawings.length > 1) {
    throw new UsageError(
      `there are ${drawings.length} drawings: ${listOf(drawings.map(({ name }) => name))}`,
      'write them all with --out-dir FOLDER, or choose one with --sheet',
    );
  }
  if (outDir === undefined && file === undefined) return terminal.out(drawings[0]!.svg);
  terminal.progress?.('drawing');
  const written = drawings.map(({ name, title, svg }) => {
    const place = file ?? join(outDir!, `${name}.svg`);
    outputs.write(place, svg);
    return { name, title, file: place };
  });
  outputs.commit();
  invocation.print(
    flags.json
      ? [JSON.stringify({ drawings: written }, undefined, 2)]
      : columns(written.map((one) => [printable(one.file), one.title])),
  );
}

function drawn(findings: Findings, { view, sheetSize }: Omit<Flags, 'output'>): Drawing[] {
  const { arrays, name } = findings;
  const made =
    view !== 'arrays' && view !== 'pinout'
      ? drawingsOf(findings, view, sheetSize)
      : 'result' in arrays
        ? { result: (view === 'arrays' ? drawArrays : drawPinouts)(arrays.result.program) }
        : arrays;
  if ('result' in made && made.result.length > 0) return made.result;
  if ('result' in made) throw new UsageError(`${name} ${NOTHING[view]}, so there is nothing to draw`);
  if (!made.diagnostics.length) throw new UsageError(made.reason.replace(/^./, (first) => first.toLowerCase()));
  throw new DiagnosticError(made.diagnostics.map((diagnostic) => ({ ...diagnostic, severity: 'error' })));
}

function chosen(drawings: Drawing[], sheet: string | undefined): Drawing[] {
  if (sheet === undefined) return drawings;
  const found = drawings.find(({ name }, at) => name === sheet || `${at + 1}` === sheet);
  if (found) return [found];
  const names = drawings.map(({ name }) => name);
  throw new UsageError(`there is no drawing ${sheet}`, didYouMean(sheet, names) ?? `give ${listOf(names, 'or')}`);
}
