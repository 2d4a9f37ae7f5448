/**
 * The two loops of `WideSimulator` in WebAssembly's vector instructions. The module is the same for every graph: code
 * that is compiled for one takes longer to make than a check takes to run. docs/benchmarks.md has the figures.
 */
import { once } from '@decksmith/source';
import { type Code, hasVectors, I32, ModuleWriter, Type, V128 } from '@decksmith/wasm';
import { ROW_BYTES } from './plan.ts';

const VECTOR_BYTES = 16;

/** Undefined where there are no vectors. Each function takes the first address and the one after the last, which differ. */
export const kernels = once((): ModuleWriter | undefined => {
  if (!hasVectors()) return undefined;
  const module = new ModuleWriter();
  writeGates(module.function([Type.i32, Type.i32], [], 'gates'));
  writeScatter(module.function([Type.i32, Type.i32, Type.i32], [], 'scatter'));
  return module;
});

function repeat(code: Code, stride: number, body: () => void): void {
  const loop = code.loop();
  body();
  code.get(0).i32(stride).op(I32.add).tee(0).get(1).op(I32.ltU).brIf(loop).end();
}

/** Performs operations. */
function writeGates(code: Code): void {
  const target = code.local(Type.i32);
  const fanins = [4, 8].map((offset) => ({ offset, row: code.local(Type.i32), flip: code.local(Type.v128) }));
  repeat(code, 12, () => {
    code.get(0).access(I32.load, 0).set(target);
    for (const { offset, row, flip } of fanins) {
      code.i32(0).get(0).access(I32.load, offset).tee(row).i32(1).op(I32.and).op(I32.sub).vector(V128.splat).set(flip);
      code.get(row).i32(-2).op(I32.and).set(row);
    }
    for (let offset = 0; offset < ROW_BYTES; offset += VECTOR_BYTES) {
      code.get(target);
      for (const { row, flip } of fanins) code.get(row).vector(V128.load, offset).get(flip).vector(V128.xor);
      code.vector(V128.and).vector(V128.store, offset);
    }
  });
}

/** Fills rows with the words that `Random` gives from a state, three to each. */
function writeScatter(code: Code): void {
  const WEYL = 0x9e3779b9;
  const [states, x, second, third] = [0, 1, 2, 3].map(() => code.local(Type.v128)) as [number, number, number, number];
  const all = (word: number): Code => code.v128([word, word, word, word]);
  const folded = (shift: number): Code => code.tee(x).get(x).i32(shift).vector(V128.shrU).vector(V128.xor);
  const draw = (): Code => {
    all(4 * WEYL)
      .get(states)
      .vector(V128.add)
      .tee(states);
    folded(16);
    all(0x85ebca6b).vector(V128.mul);
    folded(13);
    all(0xc2b2ae35).vector(V128.mul);
    return folded(16);
  };
  code
    .get(2)
    .vector(V128.splat)
    .v128([-3 * WEYL, -2 * WEYL, -WEYL, 0])
    .vector(V128.add)
    .set(states);
  repeat(code, VECTOR_BYTES, () => {
    code.get(0);
    draw();
    draw().set(second);
    draw().set(third);
    code.get(second).get(third).vector(V128.and).v128([-1, 0, -1, -1]).vector(V128.or).vector(V128.and);
    code.get(second).get(third).vector(V128.or).v128([0, 0, -1, 0]).vector(V128.and).vector(V128.or);
    code.vector(V128.store, 0);
  });
}
