/** Where a run's diagnostics go, and in what form. */
import { extname } from 'node:path';
import { UsageError } from '@decksmith/source';
import { type Command, Option } from 'commander';
import { isSamePlace } from '../destination.ts';
import type { Inputs } from '../inputs.ts';
import { Outputs } from '../outputs.ts';
import type { Terminal } from '../terminal.ts';
import type { Message, Notice } from './notice.ts';
import { sarifOf } from './sarif.ts';

const FORMATS = ['text', 'json', 'sarif'] as const;
type Format = (typeof FORMATS)[number];

export const DIAGNOSTIC_OPTIONS = ['--diagnostics', '--diagnostics-file'];

export function diagnosticOptions(command: Command): Command {
  return command
    .addOption(
      new Option(
        '--diagnostics <format>',
        "their form (default: text, or as the extension of the diagnostics' file says)",
      ).choices(FORMATS),
    )
    .option('--diagnostics-file <file>', 'also write them here, even if the run fails; - is standard output');
}

export class NoticeLog {
  private format: Format = 'text';
  private file: string | undefined;
  private messages: Message[] = [];
  private isFlushed = false;

  constructor(private readonly terminal: Terminal) {}

  /** Finds its options before the arguments are parsed, so that a mistake in those is reported in the same way. */
  configure(args: readonly string[]): void {
    const words = args.flatMap((word) => /^(--[a-z-]+)=(.*)$/s.exec(word)?.slice(1) ?? word);
    const options = words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
    const placeOf = (flag: string): number => (options.includes(flag) ? options.lastIndexOf(flag) + 1 : -1);
    const [given, file] = DIAGNOSTIC_OPTIONS.map((flag) => options[placeOf(flag)]);
    const wanted = given ?? extname(file ?? '').slice(1);
    this.format = FORMATS.find((format) => format === wanted.toLowerCase()) ?? 'text';
    if (file === undefined || file.startsWith('--')) return;
    // It is written even if the run ends before an input is read, when nothing else would guard that input.
    const others = words.filter((_, at) => at !== placeOf('--diagnostics-file'));
    if (file !== '-' && others.some((word) => isSamePlace(word.replace(/^[^=/]*=/, ''), file)))
      throw new UsageError(`${file} is named for the diagnostics and as another file, and is not overwritten`);
    this.file = file;
  }

  add(message: Message): void {
    const { terminal, format, file } = this;
    if (format !== 'text' || file !== undefined) this.messages.push(message);
    if (format !== 'text' && file === undefined) return;
    if (terminal.notice && typeof message !== 'string') terminal.notice(message);
    else terminal.err(textOf(message));
  }

  /** Whether standard error shows text, and so is not one document. */
  get isPlain(): boolean {
    return this.format === 'text' || this.file !== undefined;
  }

  /** Flushes, unless that would put an empty document after the last. */
  close(status: number, inputs: Inputs): void {
    if (!this.isFlushed || this.messages.length) this.flush(status, inputs);
  }

  /** Writes what has been gathered as one document, and starts afresh. */
  flush(status: number, inputs: Inputs): void {
    const { messages, format, file } = this;
    if (format === 'text' && file === undefined) return;
    [this.messages, this.isFlushed] = [[], true];
    const text = documentOf(format, messages, status);
    if (file === undefined) return this.terminal.err(text);
    if (file === '-') return this.terminal.out(text);
    const outputs = new Outputs(inputs, this.terminal.holdSignals);
    try {
      outputs.write(file, text);
      outputs.commit();
    } finally {
      outputs.discard();
    }
  }
}

const textOf = (message: Message): string => (typeof message === 'string' ? message : `${message.text}\n`);

function documentOf(format: Format, messages: readonly Message[], status: number): string {
  const notices = merged(messages.filter((message) => typeof message !== 'string'));
  if (format === 'text') return notices.map(textOf).join('');
  const log = messages.filter((message) => typeof message === 'string').join('');
  const document =
    format === 'sarif'
      ? sarifOf(notices, log, status)
      : { version: 1, status, diagnostics: notices.map(flattened), ...(log && { log }) };
  return `${JSON.stringify(document, undefined, 2)}\n`;
}

/** Every pipeline that reads a deck gives its warnings. */
function merged(notices: readonly Notice[]): Notice[] {
  const byText = new Map<string | number, Notice>();
  notices.forEach((notice, at) => {
    const key = notice.targets ? notice.text : at;
    const earlier = byText.get(key)?.targets;
    byText.set(key, earlier ? { ...notice, targets: [...new Set([...earlier, ...notice.targets!])] } : notice);
  });
  return [...byText.values()];
}

/** With the keys that the library's diagnostics have. */
export function flattened({ severity, code, message, place, hint, related = [], targets, text }: Notice): object {
  return { severity, code, message, ...place, hint, related, targets, text };
}
