import type { Fault, Tally } from './batch.ts';

const row = ([name, ...cells]: readonly (string | number)[]): string =>
  `${name}`.padEnd(14) + cells.map((cell) => `${cell}`.padStart(11)).join('');

export const HEADING = row(['reader', 'mutants', 'distinct', 'read', 'went on', 'faults', 'CPU s', 'slowest s', 'is']);

/** The reader's line, and then one fault of each kind. */
export function reportOn(reader: string, mutants: number, tally: Tally): string {
  const { digests, read, wentOn, faults, seconds, slowest } = tally;
  const counts = [mutants, new Set(digests).size, read, wentOn, faults.length];
  const kinds = new Map<string, Fault[]>();
  for (const fault of faults.toSorted((a, b) => a.mutant - b.mutant)) {
    const kind = fault.text.split('\n')[0]!.replace(/\d+/g, '') + /\n +at .*/.exec(fault.text)?.[0];
    kinds.set(kind, [...(kinds.get(kind) ?? []), fault]);
  }
  const examples = [...kinds.values()].map(([first, ...alike]) => {
    const others = alike.length ? ` and ${alike.length} more, such as ${alike.at(-1)!.mutant}` : '';
    return `  ${reader} ${first!.mutant}${others}: ${first!.text.split('\n').slice(0, 6).join('\n    ')}`;
  });
  const line = row([reader, ...counts, seconds.toFixed(1), slowest.seconds.toFixed(2), slowest.mutant]);
  return [line, ...examples].join('\n');
}
