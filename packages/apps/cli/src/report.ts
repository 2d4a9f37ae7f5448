/** The parts that the summaries of `optimize`, `synth` and `pla` share. */
import type { Shell, StorageFacts } from '@decksmith/logic';
import type { Checked, ProcessCheck, Trail } from '@decksmith/pipeline/internal';
import { columns, listOf, placeOf, plural, printable } from '@decksmith/source';

export function storageLines({ memories }: Shell, unobservedBits: number): string[] {
  const lines = memories.map(({ name, words, width, readPorts, writePorts }) => {
    return `Memory ${name}: ${words} x ${width}, ${plural(readPorts.length, 'read port')}, ${plural(writePorts.length, 'write port')}`;
  });
  return unobservedBits
    ? [...lines, `Left out: ${plural(unobservedBits, 'register bit')} that no output depends on`]
    : lines;
}

export function reductionLines(
  { ties, recodings }: StorageFacts,
  parts: readonly { readonly sharedOperators: number }[],
): string[] {
  const constant = ties.filter(({ source }) => !source).length;
  const shared = parts.reduce((sum, { sharedOperators }) => sum + sharedOperators, 0);
  return [
    ...(constant ? [`Left out: ${plural(constant, 'constant register bit')}`] : []),
    ...(ties.length > constant ? [`Left out: ${plural(ties.length - constant, 'duplicate register bit')}`] : []),
    ...(shared ? [`Shared: ${plural(shared, 'operator')}`] : []),
    ...(recodings.length ? [`Recoded: ${plural(recodings.length, 'state register')}`] : []),
  ];
}

export function passLines(trail: Trail | undefined): string[] {
  if (!trail?.steps.length) return [];
  const rows = trail.steps.map(({ pass, after, stats }, at) => [
    pass.name,
    after.form,
    ...(trail.verdicts ? [trail.verdicts[at]!] : []),
    printable(
      Object.entries(stats)
        .map(([name, count]) => `${name} ${count}`)
        .join(', '),
    ),
  ]);
  return columns([['PASS', 'GIVES', ...(trail.verdicts ? ['CHECK'] : []), 'COUNTS'], ...rows], '  ');
}

export function checkLines(checked: Checked, isFromFuses = false): string[] {
  if (checked.verdict === 'skipped') return ['Check: skipped'];
  const verdict = `${checked.verdict}${isFromFuses ? ', from the fuses' : ''}`;
  const isProved = checked.verdict === 'proved';
  const limit = isProved ? [] : ['  not proved within the limit; decksmith verify can search for longer'];
  if ('source' in checked && checked.source === 'ports')
    return [
      `Check: ${verdict}; agrees with the input at its ports ${isProved ? 'in every cycle' : `for ${checked.cycles} cycles`}`,
      ...limit,
    ];
  if (!('coverage' in checked)) {
    const extent = isProved ? 'on every input' : `on ${checked.patterns} patterns`;
    return [`Check: ${verdict}; agrees with the ${checked.source ? 'input' : 'table'} ${extent}`, ...limit];
  }
  const { missed, ...tallies } = checked.coverage;
  const covered = Object.entries(tallies)
    .filter(([, { total }]) => total > 0)
    .map(([kind, { total, covered: count, fromStart }]) => {
      return `  ${count} of ${total} ${kind} covered${count > fromStart ? `, ${count - fromStart} of them after setting storage` : ''}`;
    });
  const places = [...new Set(missed.map(placeOf))];
  return [
    `Check: ${verdict}; agrees with the deck for ${checked.cycles} cycles, and with its equations ${isProved ? 'in every cycle' : `on ${checked.patterns} patterns`}`,
    ...limit,
    ...covered,
    ...(places.length ? [`  not covered: ${printable(listOf(places))}`] : []),
    ...(checked.processes ? processLines(checked.processes) : []),
  ];
}

function processLines({ program: { cycles, clocks, stopped }, acts }: ProcessCheck): string[] {
  const ran = `${plural(cycles, 'cycle')} of the processes in ${plural(clocks, 'clock cycle')}`;
  return [
    `  the program from the start: ${ran}, ${stopped ? 'up to their stop' : 'and no stop yet; --check-cycles runs more'}`,
    `  ${acts.covered} of ${acts.total} assignments of the processes covered`,
  ];
}
