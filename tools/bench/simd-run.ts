// One timed run for simd.ts: FILE PATTERNS WAY. Every word has the same patterns, so that only the gates are timed.
import { readFileSync } from 'node:fs';
import { type Aig, BLOCK, lanesOf, type Literal, signalsOf, WideSimulator } from '@decksmith/logic';
import { readNetlist } from '@decksmith/pipeline/internal';
import { decode, Random, SourceFile } from '@decksmith/source';
import { ModuleWriter, Type, V128 } from '@decksmith/wasm';

/** Returns a word of each root. */
type Way = (aig: Aig, given: ReadonlyMap<number, number>, roots: readonly Literal[], words: number) => number[];

/** V8 takes more than linear time over a larger function. */
const GATES_IN_A_FUNCTION = 512;

const WAYS: Record<string, Way> = {
  words(aig, given, roots, words) {
    const values = new Int32Array(aig.size);
    for (const [node, word] of given) values[node] = word;
    for (let word = 0; word < words; word++) aig.simulate(values);
    return roots.map((root) => lanesOf(values, root));
  },

  interpreted(aig, given, roots, words) {
    const simulator = new WideSimulator();
    simulator.load(aig, roots, words);
    for (const [node, word] of given) simulator.values[simulator.placeOf(node)] = word;
    for (let word = 0; word < words; word += BLOCK) simulator.simulate();
    return roots.map((root) => simulator.lanesOf(root, 0));
  },

  /** Straight code. A gate's value is a local, and is stored only if a later function or the caller reads it. */
  compiled(aig, given, roots, words) {
    const { size, left, right } = aig;
    const lastUse = new Int32Array(size);
    for (let node = 1; node < size; node++)
      if (aig.isAnd(node)) lastUse[left[node]! >> 1] = lastUse[right[node]! >> 1] = node;
    for (const root of roots) lastUse[root >> 1] = 2 * size + GATES_IN_A_FUNCTION;
    const module = new ModuleWriter();
    const all = module.function([], [], 'all');
    const locals = new Int32Array(size);
    for (let from = 1; from < size; from += GATES_IN_A_FUNCTION) {
      const [code, to] = [module.function(), Math.min(size, from + GATES_IN_A_FUNCTION)];
      const push = (node: number) =>
        node >= from && aig.isAnd(node) ? code.get(locals[node]!) : code.i32(0).vector(V128.load, 16 * node);
      for (let node = from; node < to; node++) {
        if (!aig.isAnd(node)) continue;
        const isSwapped = (left[node]! & 1) > (right[node]! & 1);
        const a = isSwapped ? right[node]! : left[node]!;
        const b = isSwapped ? left[node]! : right[node]!;
        push(a >> 1);
        if (a & 1) code.vector(V128.not);
        push(b >> 1)
          .vector(b & 1 ? V128.andNot : V128.and)
          .set((locals[node] = code.local(Type.v128)));
        if (lastUse[node]! >= to)
          code
            .i32(0)
            .get(locals[node]!)
            .vector(V128.store, 16 * node);
      }
      all.call(code.index);
    }
    const { memory, functions } = module.start(16 * size);
    const values = new Int32Array(memory);
    for (const [node, word] of given) values[4 * node] = word;
    for (let word = 0; word < words; word += 4) functions.all!();
    return roots.map((root) => values[4 * (root >> 1)]! ^ -(root & 1));
  },
};

const [path, patterns, way] = process.argv.slice(2) as [string, string, string];
const bytes = readFileSync(path);
const { aig, shell } = readNetlist(
  path.endsWith('.aig') ? 'aiger' : 'bench',
  new SourceFile(path, decode(bytes)),
  bytes,
  {},
).network;
const { sources, sinks } = signalsOf(shell);
const random = new Random(1);
const given = new Map(sources.map((source) => [source >> 1, random.word()]));
const start = performance.now();
const found = WAYS[way]!(aig, given, sinks, Number(patterns) / 32);
const milliseconds = performance.now() - start;
const digest = found.reduce((sum, word) => (Math.imul(sum, 31) + word) | 0, 0);
console.log(JSON.stringify({ nodes: aig.size, milliseconds, digest }));
