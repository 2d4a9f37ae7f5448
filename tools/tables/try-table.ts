import { DEVICES } from '@decksmith/format-pla';
import {
  DecksmithError,
  generatePla,
  minimize,
  type PlaOptions,
  type PlaProgram,
  readDesign,
} from '@decksmith/pipeline';
import { Random } from '@decksmith/source';
import { randomKiss, randomPla } from './random-table.ts';

/**
 * Minimizes a random table and fits it to a random target, at times under restrictions that it may not meet. The jobs
 * check their own results. Returns whatever else went wrong.
 */
export function tryTable(seed: number): string[] {
  const random = new Random(seed);
  const isMachine = random.chance(0.3);
  const source = { name: 'table', text: isMachine ? randomKiss(random) : randomPla(random, random.pick([4, 10, 40])) };
  const reading = {
    from: isMachine ? 'kiss2' : 'pla',
    effort: 'fast',
    encoding: random.pick(['binary', 'one-hot', 'auto'] as const),
  } as const;
  const problems: string[] = [];

  const [quick, exact] = [
    minimize(source, { ...reading, ...(random.chance(0.5) && { phase: 'auto' }) }),
    minimize(source, { ...reading, exact: true }),
  ];
  if (exact.lowerBound > exact.terms || (quick.inverted.length === 0 && quick.terms < exact.lowerBound))
    problems.push('the lower bound is too high');

  const design = readDesign(source, reading);
  const device = random.chance(0.7) ? random.pick(DEVICES) : undefined;
  const limits = { inputs: random.pick([2, 5, 16]), terms: random.pick([1, 3, 48]), outputs: random.pick([1, 3, 8]) };
  const options: PlaOptions = {
    ...(device ? { device: device.name } : { limits }),
    effort: 'fast',
    reset: random.pick(['sync', 'none'] as const),
  };
  const program = generatePla(design, options);
  const restricted = (more: PlaOptions): PlaProgram | undefined => {
    try {
      return generatePla(design, { ...options, ...more });
    } catch (error) {
      if (error instanceof DecksmithError && ['does-not-fit', 'bad-pin'].includes(error.diagnostics[0]?.code ?? ''))
        return undefined;
      throw error;
    }
  };
  if ((restricted({ split: false })?.depth ?? 0) > 1) problems.push('an output is split against the option');
  const most = 1 + random.below(2);
  if ((restricted({ maxArrays: most })?.arrays.length ?? 0) > most) problems.push('there are more arrays than allowed');
  if (!device) return problems;

  const rows = program.files
    .get('pinout.csv')!
    .split('\n')
    .filter((row) => /^\d+,\d+,(?:input|output|register),/.test(row));
  const wishes = rows
    .filter(() => random.chance(0.5))
    .map((row) => (random.chance(0.15) ? row.replace(/,\d+/, `,${1 + random.below(device.pins)}`) : row));
  const pinned =
    wishes.length > 0 &&
    restricted({ pins: { name: 'pins.csv', text: ['array,pin,role,signal', ...wishes].join('\n') } });
  if (pinned && !wishes.every((row) => pinned.files.get('pinout.csv')!.includes(`\n${row}\n`)))
    problems.push('a signal is not on its pin');
  return problems;
}
