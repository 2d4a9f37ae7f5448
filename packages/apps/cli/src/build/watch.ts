/**
 * Waits for a change by asking again the questions that a build's result rests on. Unlike the system's events, that
 * cannot miss a file that is saved by renaming, a new folder, a change during the build, or one on a shared disk.
 */
import { DEVICE, type Digests, Snapshot } from './facts.ts';
import type { Grounds } from './round.ts';

const INTERVAL_MS = 100;
/** A large tree is looked at less often, so that looking takes a twentieth of a core at most. */
const REST = 20;

/** Returns when something has changed and then kept still for a moment, or at the signal. */
export async function nextChange({ facts, listing }: Grounds, digests: Digests, signal: AbortSignal): Promise<void> {
  let last = '';
  while (!signal.aborted) {
    const start = performance.now();
    const now = new Snapshot(digests);
    const changes = facts.flatMap((fact) =>
      [fact[2], DEVICE].includes(now.answer(fact)) ? [] : [fact[1], now.answer(fact)],
    );
    const found = listing?.ask();
    if (found !== listing?.answer) changes.push(found!);
    const state = changes.join('\0');
    if (state && state === last) return;
    last = state;
    await pause(state ? INTERVAL_MS : Math.max(INTERVAL_MS, REST * (performance.now() - start)), signal);
  }
}

function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', end);
      resolve();
    };
    const timer = setTimeout(end, milliseconds);
    signal.addEventListener('abort', end);
  });
}
