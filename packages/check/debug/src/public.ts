import type { Design, Expr, Radix } from '@decksmith/ir';
import { type Diagnostic, type NamedBytes, type NamedText, readText, type Span, UsageError } from '@decksmith/source';
import { stimulusDriver } from './drivers.ts';
import type { Host } from './host.ts';
import { Session } from './session.ts';

/** `readConditionAt` and `readValueAt` from @decksmith/parser-property. */
export interface Readers {
  readonly readConditionAt: (span: Span, design: Design, radix: Radix) => Expr;
  readonly readValueAt: (span: Span, design: Design, radix: Radix) => Expr;
}

/** The most cycles in a `run` with no count. */
const BOUND = 1_000_000;

/** Performs the debugger's commands on a design, and gives what they print. No command can read a file. */
export function debug(
  design: Design,
  commands: NamedText | NamedBytes,
  readers: Readers,
): { lines: string[]; diagnostics: Diagnostic[] } {
  if (design.circuit) throw new UsageError(`${design.name} is a switch circuit, which only the command can debug`);
  const [lines, diagnostics]: [string[], Diagnostic[]] = [[], []];
  const refuse = (): never => {
    throw new UsageError('there are no files to read here');
  };
  const host: Host = {
    print: (line) => lines.push(line),
    report: (more) => diagnostics.push(...more),
    readCommands: refuse,
    readImage: refuse,
  };
  const { readConditionAt: readCondition, readValueAt: readValue } = readers;
  const session = new Session({ design, driver: stimulusDriver(design, []), readCondition, readValue }, host, BOUND);
  readText(commands, (file) => Array.from(session.perform(file)));
  return { lines, diagnostics };
}
