import { PAIR_ORDERS, type PairOrder } from '@decksmith/format-pla';
import {
  BUILT_IN,
  type GivenImage,
  type Imported,
  type Input,
  inputFormatOf,
  isImportFormat,
  type Loaded,
  type LoadOptions,
  type Logic,
  LOGIC_FORMATS,
  logicAsDeck,
  netlistAsDeck,
  PropertyError,
  readInput,
  readLogic,
  readRecognized,
  withFormat,
  withOptions,
} from '@decksmith/pipeline/internal';
import { Undecided } from '@decksmith/sim';
import { type Diagnostic, DiagnosticError, type SourceFile, UsageError } from '@decksmith/source';
import { favourShortRun, isSmall } from './compiler.ts';
import { includer } from './included.ts';
import { Inputs } from './inputs.ts';
import { NoticeLog } from './notices/log.ts';
import { internalNotice, noticeOf, unplaced, usageNotice } from './notices/notice.ts';
import type { DeckFlags, OptimizeFlags } from './options.ts';
import { Outputs } from './outputs.ts';
import { ClosedPipe, type Terminal } from './terminal.ts';

export const EXIT = { success: 0, fault: 1, usage: 2, undecided: 3, internal: 70 } as const;

/** One run of the command: its files, its terminal and its exit status. */
export class Invocation {
  readonly inputs: Inputs;
  readonly outputs: Outputs;
  readonly notices: NoticeLog;
  readonly terminal: Terminal;
  status: number = EXIT.success;
  registry = BUILT_IN;

  /** Set by a command whose files can be of different languages, so that an option may be meant for only one. */
  readsSeveral = false;

  /** Set by a command that waits for other threads, or for the user. */
  pending: Promise<void> | undefined;

  /** @param script The file that starts the command, for more threads. Without it, the process is not the command's own. */
  constructor(
    terminal: Terminal,
    readonly script?: string,
  ) {
    this.inputs = new Inputs(terminal.observer);
    this.outputs = new Outputs(this.inputs, terminal.holdSignals);
    const notices = (this.notices = new NoticeLog(terminal));
    this.terminal = {
      out: (text) => terminal.out(text),
      err: (text) => notices.add(text),
      progress: terminal.progress && ((step) => notices.isPlain && terminal.progress!(step)),
    };
  }

  /** Ends the run, and gives its exit status. */
  end(): number {
    if (this.status === EXIT.success) this.attempt(() => this.outputs.complete());
    this.attempt(() => this.outputs.discard());
    this.attempt(() => this.notices.close(this.status, this.inputs));
    return this.status;
  }

  report(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) this.notices.add(noticeOf(diagnostic));
  }

  print(lines: readonly string[]): void {
    this.terminal.out(`${lines.join('\n')}\n`);
  }

  /** Reads a deck, two-level logic or a netlist as the flags say, and reports its warnings. */
  read(path: string, flags: DeckFlags, recodesDecks = false): Loaded | Logic | Imported {
    const { file, bytes } = this.inputs.readBoth(path, this.readsSeveral);
    const { registry } = this;
    const read = (from: string): Input => this.readAs(from, { path, file, bytes }, flags, recodesDecks);
    const input =
      flags.from === undefined ? readRecognized(file, inputFormatOf(file, registry), registry, read) : read(flags.from);
    this.announce(file, input);
    return input;
  }

  private readAs(
    from: string,
    { path, file, bytes }: { path: string; file: SourceFile; bytes: Uint8Array },
    flags: DeckFlags,
    recodesDecks: boolean,
  ): Input {
    const { registry } = this;
    const language = registry.language(from);
    if (flags.stackDepth !== undefined && !language?.takes?.includes('stackDepth') && !this.readsSeveral)
      throw new UsageError(`--stack-depth is for DDL-P and FMSIM, and ${path} has no return stack`);
    if (flags.start !== undefined && !language?.takes?.includes('start') && !this.readsSeveral)
      throw new UsageError(`--start is for ISPS and FMSIM, and ${path} has no procedure to start from`);
    const table = language ? undefined : LOGIC_FORMATS.find((format) => format === from);
    if (table) return readLogic(table, file, bytes, { ...flags, registry });
    if (flags.encoding && !recodesDecks)
      throw new UsageError('--encoding is for state tables here', 'synth and optimize can recode a deck');
    const input = readInput(file, bytes, {
      registry,
      from,
      top: flags.top,
      ...(isImportFormat(from) && !language
        ? { library: this.library(flags.lib) }
        : {
            ...this.settingsOf(flags),
            modules: this.inputs.moduleResolver(path, flags.modulePath ?? []),
            blackBoxes: flags.blackBox,
            stackDepth: flags.stackDepth,
            start: flags.start,
            include: includer(this.inputs, path, flags.modulePath ?? []),
            unroll: flags.unroll,
            scheduling: { readPorts: flags.readPorts, handshake: flags.handshake },
          }),
    });
    if ((flags.readPorts ?? flags.handshake) && !this.readsSeveral && !('design' in input && input.design.processes))
      throw new UsageError(`--read-ports and --handshake are for processes, and ${path} has none`);
    return input;
  }

  /** For a job that takes a deck or two-level logic. */
  open(path: string, flags: DeckFlags): Loaded | Logic {
    const input = this.read(path, flags);
    if ('format' in input) this.refuseSettings(path, flags);
    return 'network' in input ? this.asDeck(input, flags) : input;
  }

  /** For a job that needs a Design. */
  load(path: string, flags: DeckFlags): Loaded {
    return this.asDeck(this.read(path, flags), flags);
  }

  /** For `optimize` and `synth`, which take a netlist as it is. */
  openToOptimize<Flags extends OptimizeFlags>(path: string, flags: Flags) {
    const input = this.read(path, flags, true);
    if ('network' in input) this.refuseSettings(path, flags);
    const source = 'network' in input ? input : this.asDeck(input, flags);
    if (this.script && flags.effort !== 'best' && isSmall(source, flags.memory === 'flops')) favourShortRun();
    const { progress } = this.terminal;
    return {
      input: source,
      // A state table got its codes as it was read.
      options: {
        ...flags,
        registry: this.registry,
        encoding: 'format' in input ? undefined : flags.encoding,
        cycles: flags.checkCycles,
        progress,
      },
    };
  }

  asDeck(input: Loaded | Logic | Imported, flags: DeckFlags): Loaded {
    if ('design' in input) return input;
    return withOptions('network' in input ? netlistAsDeck(input) : logicAsDeck(input), this.settingsOf(flags));
  }

  refuseSettings(path: string, flags: DeckFlags): void {
    if (flags.observe || flags.set || flags.load)
      throw new UsageError(`--observe, --set and --load are for decks here, and ${path} is none`);
  }

  /** Undefined for the built-in one. */
  library(name: string | undefined): SourceFile | undefined {
    return name === undefined || name === 'cadat' ? undefined : this.inputs.read(name);
  }

  /** Reports what there is to say of a file that was read. */
  announce({ name }: SourceFile, input: Input): void {
    this.report(input.diagnostics);
    if ('format' in input && input.pairOrder) this.notePairOrder(name, 'read', input.pairOrder);
  }

  notePairOrder(path: string, verb: 'read' | 'written', order: PairOrder): void {
    const message = `${path} is ${verb} in the pair order ${order}, ${PAIR_ORDERS[order]}`;
    this.notices.add(unplaced({ severity: 'note', code: 'pair-order', message }));
  }

  /** Goes on with a result, at once or when it comes. */
  when<Result>(result: Result | Promise<Result>, step: (result: Result) => void): void {
    if (result instanceof Promise) this.pending = result.then((value) => this.attempt(() => step(value)));
    else step(result);
  }

  /** Turns an error into a message and the exit status. */
  fail(error: unknown): void {
    this.status = Math.max(this.status, this.explain(error));
  }

  /** Runs a step, and turns whatever it throws into a message and the exit status. */
  attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      this.fail(error);
    }
  }

  settingsOf({ observe, set, load: images }: DeckFlags): LoadOptions {
    return { observe, set, images: images?.map(([memory, path]) => this.image(memory, path)) };
  }

  /** @param key A memory, and perhaps a format, as in `M:bin-be`. */
  image(key: string, path: string): [string, GivenImage] {
    const { memory, format } = withFormat(key);
    const given = new Set<string>();
    const warn = (warning: Diagnostic): void => {
      if (!given.has(warning.message)) this.report([warning]);
      given.add(warning.message);
    };
    return [
      memory,
      { name: path === '-' ? '<stdin>' : path, data: this.inputs.bytes(path), ...this.inputs.borrowed, format, warn },
    ];
  }

  private explain(error: unknown): number {
    if (error instanceof ClosedPipe) {
      // The run ends well, but its files are not complete.
      this.outputs.discard();
      return EXIT.success;
    }
    if (error instanceof DiagnosticError) {
      this.report(error.diagnostics);
      if (error instanceof PropertyError) return EXIT.usage;
      return error instanceof Undecided ? EXIT.undecided : EXIT.fault;
    }
    if (error instanceof UsageError) {
      this.notices.add(usageNotice(error.message, error.hint));
      return EXIT.usage;
    }
    const text = error instanceof Error ? (process.env.DECKSMITH_DEBUG ? error.stack : error.message) : String(error);
    this.notices.add(
      internalNotice(text ?? '', 'please report it with the deck; DECKSMITH_DEBUG=1 shows where it happened'),
    );
    return EXIT.internal;
  }
}
