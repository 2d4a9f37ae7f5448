/** Seeded PLA files and state tables. */
import type { Random } from '@decksmith/source';

const signs = (random: Random, alphabet: string, length: number): string =>
  Array.from({ length }, () => random.pick([...alphabet])).join('');

/** In type `fr`, the cubes of the OFF-set are those that miss the ON-set. */
export function randomPla(random: Random, mostInputs: number): string {
  const [inputs, outputs] = [1 + random.below(mostInputs), 1 + random.below(random.pick([1, 4, 12]))];
  const type = random.pick(['f', 'fd', 'fd', 'fr']);
  const alphabet = random.pick(['01', '01-', '01--', '01------']);
  const rows = Array.from(
    { length: random.below(random.pick([4, 20, 70])) },
    () => [signs(random, alphabet, inputs), signs(random, '0011-', outputs)] as const,
  );
  const meet = (a: string, b: string): boolean =>
    [...a].every((sign, at) => sign === '-' || b[at] === '-' || sign === b[at]);
  const lines = rows.map(([and, or]) => {
    const isOn = (output: number): boolean => rows.some((other) => other[1][output] === '1' && meet(and, other[0]));
    return `${and} ${[...or].map((sign, output) => (type === 'fr' && sign === '0' && isOn(output) ? '~' : sign)).join('')}`;
  });
  return [`.i ${inputs}`, `.o ${outputs}`, `.type ${type}`, ...lines, ''].join('\n');
}

/** Each state's rows divide its inputs by a tree of tests, so no two can hold at once. */
export function randomKiss(random: Random): string {
  const [inputs, outputs, states] = [1 + random.below(5), 1 + random.below(5), 2 + random.below(12)];
  const branches = (cube: string): string[] => {
    const input = random.below(inputs);
    if (cube[input] !== '-' || random.chance(0.3)) return [cube];
    return ['0', '1'].flatMap((value) => branches(cube.slice(0, input) + value + cube.slice(input + 1)));
  };
  const rows = Array.from({ length: states }, (_, state) =>
    branches('-'.repeat(inputs)).map(
      (cube) =>
        `${cube} s${state} ${random.chance(0.1) ? '*' : `s${random.below(states)}`} ${signs(random, '0011-', outputs)}`,
    ),
  );
  return [`.i ${inputs}`, `.o ${outputs}`, ...rows.flat(), ''].join('\n');
}
