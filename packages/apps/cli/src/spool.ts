import { closeSync, fstatSync, ftruncateSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { writeAll } from './terminal.ts';

const BLOCK = 1 << 23;

/**
 * Holds a long output in a file that has no name. A synchronous run cannot handle a signal, so Ctrl-C must find nothing
 * to clean up: the system frees such a file when the process ends, however it ends.
 */
export class Spool {
  private readonly descriptor: number;

  /** @param path A free name on the disk that the output is for. */
  constructor(path: string) {
    this.descriptor = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
  }

  add(text: string): void {
    writeAll(this.descriptor, text);
  }

  /** It goes from the end and gives up each block that it has copied, so the disk need not hold the output twice. */
  moveTo(target: number): void {
    const { size } = fstatSync(this.descriptor);
    const block = Buffer.allocUnsafe(Math.min(size, BLOCK));
    for (let end = size; end > 0;) {
      const start = Math.floor((end - 1) / BLOCK) * BLOCK;
      for (let at = start; at < end;) {
        const count = readSync(this.descriptor, block, 0, end - at, at);
        at += writeSync(target, block, 0, count, at);
      }
      ftruncateSync(this.descriptor, (end = start));
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
