/** The debugger's prompt on a terminal. */
import type * as Readline from 'node:readline';
import type * as Tty from 'node:tty';
import type { Session } from '@decksmith/debug';
import { SourceFile } from '@decksmith/source';
import { builtin } from './builtin.ts';
import { EXIT, type Invocation } from './invocation.ts';

export const isInteractive = (): boolean => builtin<typeof Tty>('node:tty').isatty(0);

/** Milliseconds of work between two looks at the keyboard. */
const SLICE = 20;
/** The commands that an empty line repeats. */
const REPEATABLE = /^\s*(?:s|step|a|act|n|next)(?:\s+\d+)?\s*$/i;

export async function converse(session: Session, invocation: Invocation): Promise<void> {
  const { commands, names } = session.vocabulary;
  const prompt = builtin<typeof Readline>('node:readline').createInterface({
    input: process.stdin,
    // Where the results go to a file, the user must still see the prompt.
    output: process.stdout.isTTY ? process.stdout : process.stderr,
    prompt: '(decksmith) ',
    historySize: 1000,
    completer(line: string): [string[], string] {
      const start = line.split(/[^\w$]/).at(-1)!;
      const words = /^\s*(?:help\s+)?\w*$/.test(line) ? commands : names;
      return [words.filter((word) => word.toUpperCase().startsWith(start.toUpperCase())), start];
    },
  });
  const keyboard = { isBusy: false, isInterrupted: false, isClosed: false };
  const interrupt = (): void => {
    keyboard.isInterrupted = true;
    invocation.terminal.err('^C\n');
    if (keyboard.isBusy) return;
    prompt.write(null, { ctrl: true, name: 'e' });
    prompt.write(null, { ctrl: true, name: 'u' });
  };
  prompt.on('SIGINT', interrupt).on('close', () => (keyboard.isClosed = true));
  process.on('SIGINT', interrupt);

  let repeated = '';
  prompt.prompt();
  for await (const typed of prompt) {
    const line = typed.trim() ? typed : repeated;
    repeated = REPEATABLE.test(line) ? line : '';
    [keyboard.isBusy, keyboard.isInterrupted] = [true, false];
    const work = session.perform(new SourceFile('<prompt>', line));
    for (const slice = { isLast: false }; !slice.isLast;) {
      slice.isLast = true;
      invocation.attempt(() => {
        const end = performance.now() + SLICE;
        while (!work.next(keyboard.isInterrupted).done) {
          if (performance.now() < end) continue;
          slice.isLast = false;
          return;
        }
      });
      if (!slice.isLast) await new Promise(setImmediate);
    }
    keyboard.isBusy = false;
    if (session.hasQuit) break;
    if (!keyboard.isClosed) prompt.prompt();
  }
  if (!session.hasQuit) invocation.terminal.err('\n');
  prompt.close();
  process.off('SIGINT', interrupt);
  // The user has seen each error, and gone on.
  invocation.status = EXIT.success;
}
