/** CaDiCaL's C interface, from the WebAssembly of `cadical-wasm`. It is loaded when it is first needed. */
import { solverCode } from './generated/code.ts';
import { EXPORTS, IMPORTS } from './generated/names.ts';

interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, unknown> };
};

/** A solver is a pointer, and so is a name. Literals are DIMACS numbers. */
export interface Cadical {
  init(): number;
  release(solver: number): void;
  set_option(solver: number, name: number, value: number): void;
  limit(solver: number, name: number, value: number): void;
  add(solver: number, literal: number): void;
  assume(solver: number, literal: number): void;
  /** 10 if there is a model, 20 if there is none, and 0 at a limit. */
  solve(solver: number): number;
  val(solver: number, literal: number): number;
  nameOf(text: string): number;
}

const PAGE = 1 << 16;
const NOT_SUPPORTED = 52;

let loaded: Cadical | undefined;

export const cadical = (): Cadical => (loaded ??= load());

function load(): Cadical {
  const stop = (): never => {
    throw new Error('the SAT solver stopped');
  };
  // It has no files, no environment and no clock, so its answers depend on its questions alone.
  const system: Record<string, (first: number, second: number) => number> = {
    abort_js: stop,
    cxa_throw: stop,
    exit: stop,
    emscripten_date_now: () => 0,
    emscripten_get_heap_max: () => 2 ** 31,
    emscripten_resize_heap(bytes) {
      const { byteLength } = api.memory.buffer;
      return api.memory.grow(Math.ceil(Math.max((bytes >>> 0) - byteLength, byteLength / 4) / PAGE));
    },
    environ_get: () => 0,
    environ_sizes_get(count, size) {
      const words = new Int32Array(api.memory.buffer);
      return (words[count >> 2] = words[size >> 2] = 0);
    },
  };
  const imports = Object.entries(IMPORTS).map(
    ([short, name]) => [short, system[name] ?? (() => NOT_SUPPORTED)] as const,
  );
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(solverCode()), {
    a: Object.fromEntries(imports),
  });
  const api = Object.fromEntries(
    Object.entries(EXPORTS).map(([name, short]) => [name, exports[short]]),
  ) as unknown as Cadical & {
    memory: Memory;
    start(): void;
    malloc(bytes: number): number;
  };
  api.start();

  const names = new Map<string, number>();
  api.nameOf = (text) => {
    let pointer = names.get(text);
    if (pointer === undefined) {
      names.set(text, (pointer = api.malloc(text.length + 1)));
      new Uint8Array(api.memory.buffer).set([...Array.from(text, (letter) => letter.charCodeAt(0)), 0], pointer);
    }
    return pointer;
  };
  return api;
}
