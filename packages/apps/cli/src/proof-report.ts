/** The parts that the reports of `verify` and `prove` share. */
import { cellsOf, type Evidence, LIMITS, type Method } from '@decksmith/pipeline/internal';
import { columns, listOf, plural, printable } from '@decksmith/source';
import { EXIT } from './invocation.ts';

export const STATUS = { proved: EXIT.success, refuted: EXIT.fault, undecided: EXIT.undecided } as const;

export const METHODS: Readonly<Record<Method, string>> = {
  sat: 'within one cycle',
  correspondence: 'by matching signals',
  induction: 'by induction',
  pdr: 'by retracing',
  bdd: 'on decision diagrams',
};

/** Of a longer run, only its ends are shown. */
const MOST_ROWS = 40;

export const shortestText = (isShortest: boolean): string =>
  isShortest ? 'no run is shorter' : 'a shorter run may exist';

export function limitLines(limit: keyof typeof LIMITS, cleared: number | undefined): string[] {
  return [`  ${LIMITS[limit]}`, ...(cleared ? [`  nothing goes wrong in the first ${plural(cleared, 'cycle')}`] : [])];
}

/** The two ends of a list that is too long, with a mark between them. */
export function withoutMiddle<Item>(items: readonly Item[], most: number, mark: Item): readonly Item[] {
  return items.length > most ? [...items.slice(0, most / 2), mark, ...items.slice(-most / 2)] : items;
}

/** @param owners The files that the settings are for, if there are several. */
export function runLines(evidence: Evidence, files: readonly string[], owners?: readonly string[]): string[] {
  const { columns: inputs, settings } = evidence;
  const all = cellsOf(evidence).map((row, cycle) => [`${cycle}`, ...row]);
  const shown = withoutMiddle(all, MOST_ROWS, ['...']);
  const starts = settings.flatMap((list, at) => {
    const options = list.map(([name, value]) =>
      /^\w+$/.test(name) ? `--set ${name}=${value}` : `--set '${name}=${value}'`,
    );
    return list.length > 0 ? `  start${owners ? ` of ${owners[at]!}` : ''}: ${options.join(' ')}` : [];
  });
  return [
    ...(inputs.length > 0 ? columns([['CYCLE', ...inputs], ...shown], '  ') : []),
    ...starts,
    ...(files.length > 0 ? [`  written to ${listOf(files)}`] : []),
  ].map(printable);
}
