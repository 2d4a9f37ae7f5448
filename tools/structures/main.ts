// npm run structures: writes the table of small and-inverter structures that rewriting chooses from.
//
// A structure is the set of its gates' functions. Each class of functions takes the AND, or the XOR, of every two
// functions that give it, in each pair of their structures, so that gates which both have count once. What a class
// finds is handed to all its members, and this repeats with one more gate until every class has some.
import { writeFileSync } from 'node:fs';
import { findVariant, VARIABLES } from '../../packages/passes/optimize/src/rewrite/classes.ts';

const TABLE = 'packages/passes/optimize/src/rewrite/structure-table.ts';
const ALL = 0xffff;
/** The most structures that a function keeps while the search goes on, and in the table. */
const [KEPT, TABLED] = [32, 24];
/** A class of up to this many gates also gets structures with one more. */
const LAVISH = 6;

type Structure = readonly number[];

const normal = (truth: number): number => (truth & 1 ? truth ^ ALL : truth);

/** Where each point of a variant comes from. */
function movesOf(pins: readonly number[]): number[] {
  return Array.from({ length: 16 }, (_, point) =>
    pins.reduce((from, pin, at) => from | ((((point >> at) ^ pin) & 1) << (pin >> 1)), 0),
  );
}
const moved = (truth: number, moves: readonly number[]): number =>
  normal(moves.reduce((result, from, point) => result | (((truth >> from) & 1) << point), 0));

/** The members of each class, by its least one, each with a way to get it. */
const classes = new Map<number, Map<number, number[]>>();
const classed = new Set<number>();
for (let truth = 0; truth <= ALL; truth += 2) {
  if (classed.has(truth)) continue;
  const members = new Map<number, number[]>();
  findVariant(truth, (variant, pins) => {
    classed.add(normal(variant));
    members.set(normal(variant), movesOf(pins));
    return false;
  });
  classes.set(truth, members);
}

const known = Array.from({ length: ALL + 1 }, (): Structure[] => []);
for (const truth of [0, ...VARIABLES]) known[truth] = [[]];
/** The gates in any structure of each function. */
const gatesOf = known.map(() => new Set<number>());
const sizeOf = (truth: number): number => known[truth]![0]?.length ?? Infinity;
const sorted = (gates: Iterable<number>): number[] => [...new Set(gates)].sort((a, b) => a - b);

/** The structures of a function that have at most `most` gates. */
function search(target: number, most: number): Structure[] {
  const found = new Map<string, Structure>();
  const marks = new Uint8Array(ALL + 1);
  const join = (f: number, g: number, top: readonly number[]): void => {
    if (f === target || g === target || Math.max(sizeOf(f), sizeOf(g)) + top.length > most) return;
    for (const first of known[f]!) {
      let shared = 0;
      for (const gate of first) if (gatesOf[g]!.has(gate)) shared++;
      if (first.length + sizeOf(g) - shared + top.length > most) continue;
      for (const gate of first) marks[gate] = 1;
      for (const second of marks[target] ? [] : known[g]!) {
        let size = first.length + top.length;
        for (let at = 0; at < second.length && size <= most; at++)
          size += second[at] === target ? most : 1 - marks[second[at]!]!;
        if (size > most) continue;
        const gates = sorted([...first, ...second, ...top]);
        found.set(gates.join(), gates);
      }
      for (const gate of first) marks[gate] = 0;
    }
  };
  for (const product of [target, target ^ ALL]) {
    const free = product ^ ALL;
    for (let x = free; x > 0; x = (x - 1) & free) {
      if (x === free || sizeOf(normal(product | x)) >= most) continue;
      for (let y = free ^ x; y > x; y = (y - 1) & (free ^ x)) join(normal(product | x), normal(product | y), [target]);
    }
  }
  for (let f = 2; f <= ALL; f += 2) {
    const g = f ^ target;
    if (g < f) continue;
    join(f, g, [normal(f & g), normal(f | g), target]);
    join(f, g, [normal(f & ~g), normal(g & ~f), target]);
  }
  return [...found.values()].sort((a, b) => a.length - b.length);
}

/** The smallest first, and within a size spread evenly, since neighbours in the list are much alike. */
function select(structures: readonly Structure[], count: number): Structure[] {
  const chosen: Structure[] = [];
  for (const size of new Set(structures.map(({ length }) => length))) {
    const group = structures.filter(({ length }) => length === size);
    const room = Math.min(group.length, count - chosen.length);
    for (let at = 0; at < room; at++) chosen.push(group[Math.floor((at * group.length) / room)]!);
  }
  return chosen;
}

for (let gates = 1; [...classes.keys()].some((truth) => sizeOf(truth) === Infinity); gates++) {
  const results = [...classes.keys()]
    .filter((truth) => sizeOf(truth) > 0 && sizeOf(truth) >= (gates <= LAVISH + 1 ? gates - 1 : gates))
    .map((truth) => [truth, select(search(truth, gates), KEPT)] as const);
  console.log(`${gates} gates: ${results.filter(([, found]) => found[0]?.length === gates).length} classes`);
  for (const [truth, structures] of results) {
    for (const [member, moves] of classes.get(truth)!) {
      known[member] = structures.map((structure) => sorted(structure.map((gate) => moved(gate, moves))));
      gatesOf[member] = new Set(known[member].flat());
    }
  }
}

/** The fanins of each gate and then the result, a digit for each literal. */
function recipeText(target: number, structure: Structure): string {
  const literals = [0, ...VARIABLES].flatMap((truth) => [truth, truth ^ ALL]);
  const recipe: number[] = [];
  const missing = new Set(structure);
  while (missing.size) {
    const pairs = literals.flatMap((_, b) => literals.slice(0, b).map((__, a) => [a, b] as const));
    const [a, b] = pairs.find(([x, y]) => missing.delete(normal(literals[x]! & literals[y]!)))!;
    recipe.push(a, b);
    literals.push(literals[a]! & literals[b]!, (literals[a]! & literals[b]!) ^ ALL);
  }
  return [...recipe, literals.indexOf(target)].map((literal) => literal.toString(36)).join('');
}

const lines = [...classes.keys()].map((truth) =>
  [truth.toString(16), ...select(known[truth]!, TABLED).map((structure) => recipeText(truth, structure))].join(' '),
);
writeFileSync(
  TABLE,
  `// Written by \`npm run structures\`. A line has a class's truth table and its recipes, with a digit for each literal.
export const STRUCTURE_TABLE = \`\n${lines.join('\n')}\n\`;\n`,
);
