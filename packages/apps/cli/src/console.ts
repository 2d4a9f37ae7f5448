/** The options that give a design a keyboard and a printer, and their ends in the process. */
import { readSync } from 'node:fs';
import { type ConsoleOptions, typed } from '@decksmith/pipeline/internal';
import type { ConsoleEnds } from '@decksmith/sim';
import { UsageError } from '@decksmith/source';
import type { Command } from 'commander';
import type { Inputs } from './inputs.ts';
import { pair, repeated } from './options.ts';
import { cannot, codeOf } from './system-errors.ts';
import { pause } from './terminal.ts';

type Pairs = readonly (readonly [string, string])[];

export interface ConsoleFlags {
  readonly console?: boolean;
  readonly keys?: string;
  readonly consoleIn?: Pairs;
  readonly consoleOut?: Pairs;
}

export function consoleOptions(command: Command): Command {
  const link = repeated((text) => [pair(text, 'STROBE=NAME')]);
  return command
    .option('--keys <text>', 'give the design a keyboard and a printer, and type these keys')
    .option('--console-in <strobe=name>', 'at this strobe, an input or a register takes a key (repeatable)', link)
    .option('--console-out <strobe=name>', 'at this strobe, a value is printed as a character (repeatable)', link);
}

/** What a design prints. Its bytes are UTF-8, and what follows starts on a line of its own. */
export class Printer {
  private readonly decoder = new TextDecoder();
  private isWithinLine = false;

  constructor(private readonly write: (text: string) => void) {}

  print(byte: number): void {
    this.write(this.decoder.decode(Uint8Array.of(byte), { stream: true }));
    this.isWithinLine = byte !== 10;
  }

  endLine(): void {
    if (this.isWithinLine) this.write(`${this.decoder.decode()}\n`);
    this.isWithinLine = false;
  }
}

/** Undefined if no flag asks for a console. */
export function consoleOf(flags: ConsoleFlags, printer: Printer, inputs: Inputs): ConsoleOptions | undefined {
  const { keys, consoleIn = [], consoleOut = [] } = flags;
  const links = [
    ...consoleIn.map(([strobe, data]) => ({ direction: 'in', strobe, data }) as const),
    ...consoleOut.map(([strobe, data]) => ({ direction: 'out', strobe, data }) as const),
  ];
  if (!flags.console && keys === undefined && !links.length) return undefined;
  const isLive = flags.console && keys === undefined;
  if (isLive && inputs.observer)
    throw new UsageError('a step of a build has no standard input', 'give the keys with --keys');
  if (isLive && inputs.hasReadInput)
    throw new UsageError('standard input can be read only once', 'give the keys with --keys');
  return {
    links,
    open: () => ({ key: isLive ? standardInput() : typed(keys ?? ''), print: (byte) => printer.print(byte) }),
  };
}

/** It waits for a key, so that a run depends on what is typed and not on when. */
function standardInput(): ConsoleEnds['key'] {
  const byte = Buffer.alloc(1);
  let hasEnded = false;
  return () => {
    while (!hasEnded) {
      try {
        if (readSync(0, byte) === 1) return byte[0];
        hasEnded = true;
      } catch (error) {
        if (codeOf(error) !== 'EAGAIN') throw cannot('read', 'standard input', error);
        pause();
      }
    }
    return undefined;
  };
}
