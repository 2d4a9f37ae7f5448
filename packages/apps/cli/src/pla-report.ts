/** The summary of `pla`. */
import { PAIR_ORDERS } from '@decksmith/format-pla';
import { flatBitName } from '@decksmith/ir';
import { type PlaJob, plaSummary } from '@decksmith/pipeline/internal';
import { columns, listOf, plural } from '@decksmith/source';
import { checkLines, storageLines } from './report.ts';

/** The most lines of a list that a summary shows. */
const SHOWN = 24;

export function plaLines(job: PlaJob): string[] {
  const { program, shell, arrays, pairOrder, states, leftOut } = job;
  const { limits, device } = program;
  const terms = arrays.reduce((sum, array) => sum + array.terms, 0);
  const kind = device ? `of type ${device.name}` : `within ${limits.inputs}x${limits.terms}x${limits.outputs}`;
  const rows = arrays.map((array, index) => {
    const mode = device && device.modes.length > 2 ? [program.arrays[index]!.pins!.mode.name] : [];
    return [
      array.jedec ?? array.file,
      `${array.inputs}`,
      `${array.terms}`,
      `${array.outputs}`,
      ...(device?.polarity ? [`${array.registers!}`] : []),
      ...mode,
    ];
  });
  const head = ['FILE', 'INPUTS', 'TERMS', 'OUTPUTS', 'REGISTERS', 'MODE'].slice(0, rows[0]?.length ?? 4);
  return [
    `${shell.name}: ${plural(arrays.length, 'array')} ${kind}, with ${plural(terms, 'term')}, and ${plural(shell.flops.length, 'flip-flop')}`,
    ...columns([head, ...rows], '  '),
    ...(pairOrder ? [`Pair order: ${pairOrder}, ${PAIR_ORDERS[pairOrder]}`] : []),
    ...(states ? [`States: ${states.map(({ name, code }) => `${name} = ${code}`).join(', ')}`] : []),
    ...passLines(job),
    ...powerUpLines(job),
    ...(leftOut?.length ? ['Not in the arrays, and listed in left-out.txt:', ...shortened(leftOut)] : []),
    ...storageLines(shell, job.unobservedBits),
    ...checkLines(job.checked, device !== undefined),
  ];
}

const shortened = (lines: readonly string[]): string[] =>
  [...lines.slice(0, SHOWN), ...(lines.length > SHOWN ? [`and ${lines.length - SHOWN} more`] : [])].map(
    (line) => `  ${line}`,
  );

function passLines(job: PlaJob): string[] {
  const { splits } = plaSummary(job);
  const depths = [...new Set(splits.map(({ depth }) => depth))];
  const signals = (depth: number): string[] =>
    splits.filter((split) => split.depth === depth).map(({ signal }) => signal);
  return depths.length
    ? [
        'Signals that pass through several arrays, or through one several times:',
        ...shortened(depths.map((depth) => `${depth} passes: ${listOf(signals(depth))}`)),
      ]
    : [];
}

function powerUpLines({ program: { shell, arrays, wires }, strayFlops }: PlaJob): string[] {
  const nameOf = (flop: number): string => flatBitName(shell.flops[flop]!.register, shell.flops[flop]!.offset);
  const opposite = arrays.flatMap(({ outputs, flops }) =>
    outputs.filter((wire, column) => flops[column] !== undefined && shell.flops[flops[column]]!.output !== wire),
  );
  return [
    ...(opposite.length
      ? [
          `Power-up: this part's registers start high, so those that must start at 0 are kept inverted: ${listOf(opposite.map((wire) => wires[wire]!))}`,
          '  an output that shows one takes a second cell; --reset sync or --power-up any saves it',
        ]
      : []),
    ...(strayFlops.length
      ? [
          `Power-up: ${listOf(strayFlops.map(nameOf))} will not be at the starting value${strayFlops.length > 1 ? 's' : ''} until reset or loaded`,
        ]
      : []),
  ];
}
