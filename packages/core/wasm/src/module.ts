import { Bytes } from './bytes.ts';
import { Code } from './code.ts';
import { Op, type ValueType } from './opcodes.ts';

/** It is declared here, since the build has neither Node's types nor the browser's for this package. */
declare const WebAssembly: {
  validate(bytes: Uint8Array): boolean;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, unknown> };
  Memory: new (limits: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
};

/** Node has none under `--jitless`. */
export const hasWebAssembly = (): boolean => typeof WebAssembly !== 'undefined';

/** Older browsers have none, and neither has a processor without SSE4.1 or its like. */
export function hasVectors(): boolean {
  const probe = new ModuleWriter();
  probe.function().v128([0, 0, 0, 0]).op(Op.drop);
  return hasWebAssembly() && WebAssembly.validate(probe.encode());
}

/** A function on either side of the boundary. An `i32` is a signed number there, and an `i64` a signed bigint. */
export type Callable = (...values: number[]) => number;

export interface Instance {
  readonly memory: ArrayBuffer;
  readonly functions: Readonly<Record<string, Callable>>;
}

interface Signature {
  readonly parameters: readonly ValueType[];
  readonly results: readonly ValueType[];
}

const PAGE = 65_536;
const Section = { type: 1, import: 2, function: 3, export: 7, code: 10 } as const;

/** A module with one memory of a fixed size. */
export class ModuleWriter {
  private readonly imports: Signature[] = [];
  private readonly functions: Code[] = [];
  private readonly exports = new Map<string, Code>();
  private compiled: object | undefined;

  /** Declares a function that `start` is given, and returns its index. All come before the module's own. */
  import(parameters: readonly ValueType[], results: readonly ValueType[] = []): number {
    if (this.functions.length) throw new Error('an import must be declared before any function');
    return this.imports.push({ parameters, results }) - 1;
  }

  /** A new function, whose body may be written at any time before `start`. With a name, it is exported. */
  function(parameters: readonly ValueType[] = [], results: readonly ValueType[] = [], name?: string): Code {
    const code = new Code(this.imports.length + this.functions.length, parameters, results);
    this.functions.push(code);
    if (name !== undefined) this.exports.set(name, code);
    return code;
  }

  /**
   * Makes an instance, and compiles the module if it is the first. Pages of memory that are never written cost nothing.
   * @param memory The bytes that it needs, which start as 0; or an instance whose memory it shares.
   */
  start(memory: number | Instance, imports: readonly ((...values: number[]) => unknown)[] = []): Instance {
    const { own, exports } = orFailure(() => {
      const pages = typeof memory === 'number' ? Math.ceil(memory / PAGE) : 0;
      const own =
        typeof memory === 'number' ? new WebAssembly.Memory({ initial: pages, maximum: pages }) : memories.get(memory)!;
      this.compiled ??= new WebAssembly.Module(this.encode());
      return { own, exports: new WebAssembly.Instance(this.compiled, { f: imports, m: { m: own } }).exports };
    });
    const instance = { memory: own.buffer, functions: exports as Instance['functions'] };
    memories.set(instance, own);
    return instance;
  }

  encode(): Uint8Array {
    const out = new Bytes().append([0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
    const section = <Item>(
      id: number,
      items: readonly Item[],
      write: (to: Bytes, item: Item, at: number) => void,
    ): void => {
      const body = new Bytes().unsigned(items.length);
      items.forEach((item, at) => write(body, item, at));
      out.byte(id).sized(body);
    };
    // Each function has a type of its own, with its own index.
    section(Section.type, [...this.imports, ...this.functions], (to, { parameters, results }) =>
      to.byte(0x60).unsigned(parameters.length).append(parameters).unsigned(results.length).append(results),
    );
    section(Section.import, [...this.imports, 'memory'], (to, item, at) =>
      item === 'memory' ? to.name('m').name('m').append([2, 0, 0]) : to.name('f').name(`${at}`).byte(0).unsigned(at),
    );
    section(Section.function, this.functions, (to, { index }) => to.unsigned(index));
    section(Section.export, [...this.exports], (to, [name, { index }]) => to.name(name).byte(0).unsigned(index));
    section(Section.code, this.functions, (to, code) => to.sized(code.entry()));
    return out.bytes;
  }
}

const memories = new WeakMap<Instance, { buffer: ArrayBuffer }>();

/** The engine will not start a module: it is past one of the engine's limits, or there is no room for its memory. */
export class StartFailure extends Error {}

function orFailure<Result>(start: () => Result): Result {
  try {
    return start();
  } catch (error) {
    const { name, message } = error as Error;
    throw name === 'RangeError' || name === 'CompileError' ? new StartFailure(message) : error;
  }
}
