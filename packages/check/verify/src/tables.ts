/**
 * Checks a circuit against a table, one output at a time. If the output and the table's cubes for it have few inputs,
 * every point is tried, which is a proof. Otherwise it tries points in and next to each cube, and random ones.
 */
import {
  type Aig,
  BLOCK,
  Cover,
  listLiterals,
  lowestBit,
  type Network,
  signalsOf,
  sinkColumns,
  type Table,
  variableWord,
  WideSimulator,
} from '@decksmith/logic';
import { Random } from '@decksmith/source';

export type TableVerdict =
  | { readonly verdict: 'proved' | 'simulated'; readonly patterns: number }
  /** `inputs` has a 0 or 1 for each input column. */
  | { readonly verdict: 'refuted'; readonly output: string; readonly inputs: string; readonly expected: number };

const MOST_EXHAUSTIVE = 24;
/** Words times nodes and cubes, for each output. */
const WORK = 4e8;
const RANDOM_WORDS = 512;

/** The cubes of a cover that feed one output. */
interface List {
  readonly cover: Cover;
  readonly cubes: readonly number[];
}

/** The network has the shell that `tableAsNetwork` gives. */
export function checkAgainstTable(table: Table, { shell, aig }: Network, seed = 1): TableVerdict {
  const { sources, sinks } = signalsOf(shell);
  const held = table.registers.map(({ input }) => input);
  const columnOfNode = new Map(
    [...[...table.inputs.keys()].filter((input) => !held.includes(input)), ...held].map((column, at) => [
      sources[at]! >> 1,
      column,
    ]),
  );
  const ports = table.registers.filter(({ isPort }) => isPort);
  const random = new Random(seed);
  const levels = new Int32Array(table.inputs.length);
  const simulator = new WideSimulator();
  /** For each word of a block: its levels, and the lanes that the ON-set and the other cover hold. */
  const block = Array.from({ length: BLOCK }, () => ({ levels: levels.slice(), one: 0, other: 0 }));
  let [patterns, isProved] = [0, true];

  for (const [sink, column] of sinkColumns(table).entries()) {
    const shown = column === undefined ? ports[sink - table.outputs.length + held.length]!.input : undefined;
    const { on, off, dontCare } = table.logic;
    const lists = [on, off ?? dontCare].map((cover): List => ({
      cover,
      cubes: column === undefined ? [] : cover.cubesOf(column),
    }));
    if (shown !== undefined)
      lists[0] = {
        cover: Cover.fromRows(on.inputs, 0, ['1'.padStart(shown + 1, '-').padEnd(on.inputs, '-')]),
        cubes: [0],
      };
    const flip = column !== undefined && table.inverted[column] ? -1 : 0;
    const cone = coneOf(aig, sinks[sink]! >> 1);
    const [leaves, gates] = [cone.filter((node) => columnOfNode.has(node)), cone.filter((node) => aig.isAnd(node))];
    const support = [...new Set([...leaves.map((node) => columnOfNode.get(node)!), ...lists.flatMap(supportOf)])];

    const isSmall = support.length <= MOST_EXHAUSTIVE && 2 ** (support.length - 5) * gates.length <= WORK;
    isProved &&= isSmall;
    const words = isSmall
      ? everyPoint(support, lists, levels)
      : somePoints(support, lists, levels, gates.length, random);
    simulator.load(aig, [sinks[sink]!], isSmall ? 2 ** (support.length - 5) : RANDOM_WORDS);
    const { values } = simulator;
    const [places, columns] = [
      leaves.map((node) => simulator.placeOf(node)),
      leaves.map((node) => columnOfNode.get(node)!),
    ];

    for (let count = BLOCK; count === BLOCK;) {
      for (count = 0; count < BLOCK; count++) {
        const next = words.next();
        if (next.done) break;
        const given = block[count]!;
        given.levels.set(levels);
        given.one = next.value[0];
        given.other = next.value[1];
        for (let at = 0; at < places.length; at++) values[places[at]! + count] = levels[columns[at]!]!;
      }
      if (count > 0) simulator.simulate(count);
      patterns += 32 * count;
      for (let word = 0; word < count; word++) {
        const { one, other } = block[word]!;
        const actual = simulator.lanesOf(sinks[sink]!, word) ^ flip;
        const wrong = off && column !== undefined ? (one & ~actual) | (other & actual) : (one ^ actual) & ~other;
        if (wrong === 0) continue;
        const lane = lowestBit(wrong);
        return {
          verdict: 'refuted',
          output: column === undefined ? table.inputs[shown!]! : table.outputs[column]!,
          inputs: Array.from(block[word]!.levels, (level) => (level >>> lane) & 1).join(''),
          expected: ((one ^ flip) >>> lane) & 1,
        };
      }
    }
  }
  return { verdict: isProved ? 'proved' : 'simulated', patterns };
}

function supportOf({ cover, cubes }: List): number[] {
  const all = cover.like(1);
  all.addFree();
  for (const cube of cubes)
    for (let word = 0; word < cover.inputWords; word++) all.words[word]! &= cover.words[cube * cover.stride + word]!;
  return [...new Set(all.boundInputs(0))];
}

/** In ascending order, which is topological. */
function coneOf(aig: Aig, root: number): number[] {
  const cone = new Set([root]);
  for (const node of cone) if (aig.isAnd(node)) cone.add(aig.left[node]! >> 1).add(aig.right[node]! >> 1);
  return [...cone].sort((a, b) => a - b);
}

/** Sets `levels` to each word of points in turn, and yields the lanes that each list holds. */
function* everyPoint(
  support: readonly number[],
  lists: readonly List[],
  levels: Int32Array,
): Generator<[number, number]> {
  const words = 2 ** Math.max(0, support.length - 5);
  const places: number[] = [];
  support.forEach((input, place) => (places[input] = place));
  const [ones, others] = lists.map(({ cover, cubes }) => {
    const [truth, literals] = [new Int32Array(words), new Int32Array(cover.inputs)];
    for (const cube of cubes) {
      let lanes = -1;
      let fixed = 0;
      let free = words - 1;
      for (let at = listLiterals(cover.words, cube * cover.stride, cover.inputWords, literals); at-- > 0;) {
        const place = places[literals[at]! >> 1]!;
        if (place < 5) lanes &= variableWord(place, 0) ^ ((literals[at]! & 1) - 1);
        else {
          fixed |= (literals[at]! & 1) << (place - 5);
          free &= ~(1 << (place - 5));
        }
      }
      for (let rest = free; ; rest = (rest - 1) & free) {
        truth[fixed | rest]! |= lanes;
        if (rest === 0) break;
      }
    }
    return truth;
  });
  for (let word = 0; word < words; word++) {
    // From one word to the next, only the variables up to the carry's last change.
    const to = word === 0 ? support.length : 6 + lowestBit(word);
    for (let place = word === 0 ? 0 : 5; place < to; place++) levels[support[place]!] = variableWord(place, word);
    yield [ones![word]!, others![word]!];
  }
}

/** For a cube, half the lanes lie in it and half just outside, and the other inputs are sparse, dense or even. */
function* somePoints(
  support: readonly number[],
  lists: readonly List[],
  levels: Int32Array,
  gates: number,
  random: Random,
): Generator<[number, number]> {
  // A literal is twice the input, plus 1 for the complement.
  const [ones, others] = lists.map(({ cover, cubes }) =>
    cubes.map((cube) => cover.boundInputs(cube).map((input) => 2 * input + (cover.input(cube, input) & 1))),
  );
  const products = [...ones!, ...others!];
  const holds = (list: readonly number[][]): number => {
    let any = 0;
    for (const product of list) {
      let lanes = -1;
      for (let at = 0; at < product.length && lanes !== 0; at++)
        lanes &= levels[product[at]! >> 1]! ^ -(product[at]! & 1);
      any |= lanes;
    }
    return any;
  };
  const words = RANDOM_WORDS + Math.min(12 * products.length, WORK / (1 + gates + 8 * products.length));
  for (let word = 0; word < words; word++) {
    for (const input of support)
      levels[input] =
        word % 3 === 0 ? random.word() : (random.word() & random.word() & random.word()) ^ (word % 3 === 1 ? -1 : 0);
    const product =
      word < RANDOM_WORDS
        ? []
        : words >= RANDOM_WORDS + 3 * products.length
          ? products[Math.floor(word / 3) % products.length]!
          : random.pick(products);
    for (const literal of product) levels[literal >> 1] = (literal & 1) - 1;
    for (let lane = 0; lane < 16 && product.length > 0; lane++) levels[random.pick(product) >> 1]! ^= 1 << lane;
    yield [holds(ones!), holds(others!)];
  }
}
