import { extname } from 'node:path';
import { byteSlices } from '@decksmith/format-trace';
import { ROM_FORMATS, type RomFormat, romOf, writeRom } from '@decksmith/pipeline/internal';
import { UsageError } from '@decksmith/source';
import type { Command } from 'commander';
import { formatOf } from '../formats.ts';
import type { Invocation } from '../invocation.ts';
import { choice, type DeckFlags, paths, startOptions } from '../options.ts';

interface Flags extends DeckFlags {
  readonly output?: readonly string[];
  readonly format?: RomFormat;
  readonly prom?: string;
  readonly split?: boolean;
}

const EXTENSIONS: Readonly<Record<string, RomFormat>> = {
  '.txt': 'listing',
  '.lst': 'listing',
  '.mem': 'readmemh',
  '.memh': 'readmemh',
  '.vmem': 'readmemh',
  '.hex': 'ihex',
  '.ihex': 'ihex',
  '.ihx': 'ihex',
  '.mcs': 'ihex',
  '.bin': 'bin',
  '.rom': 'bin',
};

export function addRom(program: Command, invocation: Invocation): void {
  const command = program
    .command('rom')
    .description("assemble a microprogram's control store, or one of its PROMs")
    .argument('<file>')
    .option(
      '-o, --output <file>',
      '.txt for the listing, .mem for $readmemh, .hex for Intel HEX, or .bin (repeatable)',
      paths,
    )
    .addOption(choice('--format <format>', 'the format, whatever the extension says', ROM_FORMATS))
    .option('--prom <name>', 'this PROM, such as the mapping PROM, in place of the control store')
    .option('--split', 'write byte-wide images: NAME.0.hex has bits 0 to 7, NAME.1.hex the next eight');
  startOptions(command).action((path: string, flags: Flags) => run(path, flags, invocation));
}

function run(path: string, flags: Flags, invocation: Invocation): void {
  const { output = [], format, split } = flags;
  const wanted = output.map((file) => ({ file, format: format ?? formatOf(file, EXTENSIONS) }));
  if (!wanted.length && (split ?? format?.startsWith('bin')))
    throw new UsageError(`${split ? '--split' : 'a binary image'} needs a file`, 'name it with -o');
  const rom = romOf(invocation.load(path, flags), flags.prom);
  invocation.report(rom.diagnostics);
  if (!wanted.length) invocation.terminal.out(writeRom(rom, format ?? 'listing') as string);
  const parts = split ? byteSlices(rom) : [rom];
  for (const { file, format: chosen } of wanted) {
    const stem = file.slice(0, file.length - extname(file).length);
    parts.forEach((part, at) =>
      invocation.outputs.write(split ? `${stem}.${at}${extname(file)}` : file, writeRom(part, chosen)),
    );
  }
  invocation.outputs.commit();
}
