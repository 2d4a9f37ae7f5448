const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let isHolding = false;

/** Makes the signals that end a run wait until the synchronous work in hand is done. They then have their usual effect. */
export function holdSignals(): void {
  if (isHolding) return;
  isHolding = true;
  const release = (): void => {
    for (const name of SIGNALS) process.off(name, pass);
    isHolding = false;
  };
  const pass = (name: NodeJS.Signals): void => {
    release();
    if (process.listenerCount(name) === 0) process.kill(process.pid, name);
  };
  for (const name of SIGNALS) process.prependListener(name, pass);
  // Node looks for signals between the two.
  setImmediate(() => setImmediate(release));
}
