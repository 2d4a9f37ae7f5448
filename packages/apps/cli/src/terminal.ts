import { fstatSync, writeSync } from 'node:fs';
import type { Notice } from './notices/notice.ts';
import type { Observer } from './probes.ts';
import { holdSignals } from './signals.ts';
import { cannot, codeOf } from './system-errors.ts';

export interface Terminal {
  /** Results. */
  out(text: string): void;
  /** Diagnostics. */
  err(text: string): void;
  /** Says what a long run is doing. It shows only on a terminal, and the next text replaces it. */
  readonly progress?: ((step: string) => void) | undefined;
  /** Takes diagnostics as data, in place of `err`. */
  readonly notice?: ((notice: Notice) => void) | undefined;
  /** Makes Ctrl-C wait for the work in hand, where the process is the command's own. */
  readonly holdSignals?: (() => void) | undefined;
  /** Is told of every file that the run touches. */
  readonly observer?: Observer | undefined;
}

/** Whoever read standard output has gone, as `head` does. */
export class ClosedPipe extends Error {}

/** Waits a moment for a descriptor that another program left non-blocking. */
export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}

/** Writes it all before it returns, so that a long trace is not held in memory. */
export function writeAll(descriptor: number, text: string | Uint8Array): void {
  const bytes = typeof text === 'string' ? Buffer.from(text) : text;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      pause();
    }
  }
}

/** Seconds before a run counts as long, and between two lines of progress. */
const PATIENCE = 1;
const INTERVAL = 0.1;
const CLEAR_LINE = '\r\x1b[K';

let shownAt = 0;
let isShowing = false;

function writeError(text: string): void {
  try {
    writeAll(2, `${isShowing ? CLEAR_LINE : ''}${text}`);
  } catch {
    // There is nowhere left to report this, and the exit status still tells the outcome.
  }
  isShowing = false;
}

export const processTerminal: Terminal = {
  out(text) {
    writeError('');
    try {
      writeAll(1, text);
    } catch (error) {
      throw codeOf(error) === 'EPIPE' ? new ClosedPipe() : cannot('write', 'standard output', error);
    }
  },
  err: writeError,
  holdSignals,
  progress(step) {
    const now = process.uptime();
    if (now < PATIENCE || now < shownAt + INTERVAL || process.env.TERM === 'dumb' || !fstatSync(2).isCharacterDevice())
      return;
    writeError(`${now.toFixed(0)} s: ${step}`);
    [shownAt, isShowing] = [now, true];
  },
};

/** Gathers small pieces of text into large writes. */
export function buffered(write: (text: string) => void): { add(text: string): void; flush(): void } {
  let pending = '';
  const flush = (): void => {
    const text = pending;
    pending = '';
    if (text) write(text);
  };
  return {
    add(text) {
      if ((pending += text).length > 1 << 16) flush();
    },
    flush,
  };
}
