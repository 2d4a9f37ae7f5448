/** A debugging session: lines of commands in, lines of text out. docs/debug.md describes the commands. */
import {
  type Conventions,
  didYouMean,
  fail,
  printable,
  readCleaned,
  type SourceFile,
  type Span,
  textOf,
  UsageError,
} from '@decksmith/source';
import { type Performer, PERFORMERS } from './commands.ts';
import { ALIASES, type CommandName, HELP, helpOn } from './help.ts';
import type { Host, Subject } from './host.ts';
import { State, type Work } from './state.ts';
import { divided, firstWord, isEmpty, required, requireNothing, trimmed, unquoted } from './text.ts';

/** Comments, paths and what is echoed keep their signs. */
const SCRIPT: Conventions = { verbatim: /#.*|"[^"\r\n]*"|\b(?:echo|source|load)\b[^;\r\n]*/gi };

/** Command files that may be open at once. */
const MOST_NESTED = 16;

export class Session {
  hasQuit = false;
  private readonly state: State;

  /** @param bound The most cycles in a run with no count. */
  constructor(subject: Subject, host: Host, bound: number) {
    this.state = new State(subject, { ...host, print: (line) => host.print(printable(line)) }, bound);
  }

  get hasReachedBound(): boolean {
    return this.state.hasReachedBound;
  }

  /** The words that may be typed. */
  get vocabulary(): { commands: string[]; names: string[] } {
    const { design, places } = this.state;
    const names = [...design.facilities, ...design.aliases].map(({ name }) => name);
    return { commands: Object.keys(HELP), names: [...new Set([...names, ...places.labels.keys()])] };
  }

  /** Performs a file's commands up to the first faulty one, for which it throws a `DiagnosticError`. */
  *perform(own: SourceFile, depth = 0): Work {
    const { file, diagnostics } = readCleaned(own, SCRIPT, (copy) => ({ file: copy, diagnostics: [] }));
    if (diagnostics.length) this.state.host.report(diagnostics);
    this.state.wasInterrupted = false;
    for (const { 0: line, index } of file.text.matchAll(/[^\r\n]+/g)) {
      const [code] = divided(file.span(index, index + line.length), '#');
      for (const command of divided(code!, ';')) {
        if (!isEmpty(command)) yield* this.located(command, depth);
        if (this.hasQuit || this.wasInterrupted(yield)) return;
      }
    }
  }

  private wasInterrupted(now: boolean | undefined): boolean {
    return (this.state.wasInterrupted ||= now === true);
  }

  private *located(command: Span, depth: number): Work {
    try {
      yield* this.dispatch(command, depth);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      fail('bad-command', command, error.message, { hint: error.hint });
    }
  }

  private *dispatch(command: Span, depth: number): Work {
    const { state } = this;
    const [word, rest] = firstWord(trimmed(command));
    const name = commandOf(word);
    if (name === 'help') state.print(helpOn(isEmpty(rest) ? undefined : commandOf(rest)));
    else if (name === 'quit') {
      requireNothing(rest);
      this.hasQuit = true;
    } else if (name === 'read') {
      const path = unquoted(required(rest, 'a file', 'read setup.txt'));
      if (depth >= MOST_NESTED)
        fail('limit', rest, `command files are nested more than ${MOST_NESTED} deep`, {
          hint: 'does one read itself?',
        });
      yield* this.perform(state.host.readCommands(path, rest.file), depth + 1);
    } else yield* (PERFORMERS[name] as Performer)(state, rest) ?? [];
  }
}

function commandOf(word: Span): CommandName {
  const text = textOf(word).toLowerCase();
  if (Object.hasOwn(HELP, text)) return text as CommandName;
  if (Object.hasOwn(ALIASES, text)) return ALIASES[text]!;
  fail('bad-command', word, `there is no command ${text.slice(0, 40)}`, {
    hint: didYouMean(text, Object.keys(HELP)) ?? 'help lists the commands',
  });
}
