import { writeSync } from 'node:fs';
import { cannot, codeOf } from './system-errors.ts';

export interface Terminal {
  /** Results. */
  out(text: string): void;
  /** Diagnostics. */
  err(text: string): void;
}

/** Whoever read standard output has gone, as `head` does. */
export class ClosedPipe extends Error {}

/** Waits a moment for a descriptor that another program left non-blocking. */
export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}

/** Writes it all before it returns, so that a long trace is not held in memory. */
export function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      pause();
    }
  }
}

export const processTerminal: Terminal = {
  out(text) {
    try {
      writeAll(1, text);
    } catch (error) {
      throw codeOf(error) === 'EPIPE' ? new ClosedPipe() : cannot('write', 'standard output', error);
    }
  },
  err(text) {
    try {
      writeAll(2, text);
    } catch {
      // There is nowhere left to report this, and the exit status still tells the outcome.
    }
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
