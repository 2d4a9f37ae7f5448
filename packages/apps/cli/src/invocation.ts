import { extname } from 'node:path';
import { load, type Loaded } from '@decksmith/pipeline/internal';
import { Undecided } from '@decksmith/sim';
import { type Diagnostic, DiagnosticError, listOf, printable, renderDiagnostic, UsageError } from '@decksmith/source';
import { Inputs } from './inputs.ts';
import type { DeckFlags } from './options.ts';
import { Outputs } from './outputs.ts';
import { ClosedPipe, type Terminal } from './terminal.ts';

export const EXIT = { success: 0, fault: 1, usage: 2, undecided: 3, internal: 70 } as const;

/** Extensions of other languages and formats. Such a file is refused, not misread as DDL. */
const OTHER_EXTENSIONS =
  /^\.(?:ddlp|cdl|ahpl|isp|lidex|fmsim|ella|qudos|bolt|cmos|pla|blif|bench|aig|aag|kiss2|jed|v)$/i;

/** One run of the command: its files, its terminal and its exit status. */
export class Invocation {
  readonly inputs = new Inputs();
  readonly outputs = new Outputs(this.inputs);
  status: number = EXIT.success;

  constructor(readonly terminal: Terminal) {}

  report(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) this.terminal.err(`${renderDiagnostic(diagnostic)}\n`);
  }

  print(lines: readonly string[]): void {
    this.terminal.out(`${lines.join('\n')}\n`);
  }

  /** Reads a deck as the flags say, and reports its warnings. */
  load(path: string, flags: DeckFlags): Loaded {
    const file = this.inputs.read(path);
    if (!flags.from && OTHER_EXTENSIONS.test(extname(path))) {
      throw new UsageError(
        `${extname(path)} files cannot be read; Decksmith reads DDL`,
        `if ${path} is a DDL deck, give --from ddl`,
      );
    }
    const loaded = load(file, {
      top: flags.top,
      modules: this.inputs.moduleResolver(path, flags.modulePath ?? []),
      blackBoxes: flags.blackBox,
      observe: flags.observe,
      set: flags.set,
      images: flags.load?.map(([memory, image]) => [memory, this.inputs.read(image)]),
    });
    this.report(loaded.diagnostics);
    return loaded;
  }

  /** Runs a step, and turns whatever it throws into a message and the exit status. */
  attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      this.status = Math.max(this.status, this.explain(error));
    }
  }

  private explain(error: unknown): number {
    if (error instanceof ClosedPipe) return EXIT.success;
    if (error instanceof DiagnosticError) {
      this.report(error.diagnostics);
      return error instanceof Undecided ? EXIT.undecided : EXIT.fault;
    }
    if (error instanceof UsageError) {
      this.terminal.err(
        `decksmith: error: ${printable(error.message)}\n${error.hint ? `      = ${printable(error.hint)}\n` : ''}`,
      );
      return EXIT.usage;
    }
    const text = error instanceof Error ? (process.env.DECKSMITH_DEBUG ? error.stack : error.message) : String(error);
    this.terminal.err(
      `decksmith: internal error: ${text ?? ''}\n      = please report it with the deck; DECKSMITH_DEBUG=1 shows where it happened\n`,
    );
    return EXIT.internal;
  }
}

/** The format that an output's extension asks for. */
export function formatOf<Format>(path: string, formats: Readonly<Record<string, Format>>): Format {
  const format = formats[extname(path).toLowerCase()];
  if (format) return format;
  throw new UsageError(
    `the format of ${path} is not known from its extension`,
    `end its name with ${listOf(Object.keys(formats), 'or')}`,
  );
}
