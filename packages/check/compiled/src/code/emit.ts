/** Writes a program's orders as a WebAssembly module. */
import { type Code, I64, type Label, ModuleWriter, Type } from '@decksmith/wasm';
import type { Order } from '../orders.ts';
import type { Storage } from '../storage.ts';
import { dispatch } from './dispatch.ts';
import { Layout } from './layout.ts';
import { type Locals, localsOf } from './locals.ts';
import { narrow } from './narrow.ts';
import { split } from './split.ts';
import { type Imports, Values } from './values.ts';

/** The module exports `run` and `look`, and takes the imports in the order of `Imports`. */
export function emit(
  storage: Storage,
  entries: Record<'run' | 'look', readonly Order[]>,
): { module: ModuleWriter; layout: Layout } {
  const [run, look] = [split(narrow(storage, entries.run)), split(narrow(storage, entries.look))];
  const [module, layout] = [new ModuleWriter(), new Layout(storage)];
  const sparse = [Type.i32, Type.i32, Type.i32];
  const imports = { alarm: module.import([Type.i32]), fetch: module.import(sparse), deposit: module.import(sparse) };
  for (const [name, orders] of Object.entries({ run, look })) {
    const locals = localsOf(layout, orders, name === 'look');
    new FunctionWriter({ module, layout, imports, locals }, module.function([], [], name)).write(orders, locals.kept);
  }
  return { module, layout };
}

interface Surroundings {
  readonly module: ModuleWriter;
  readonly layout: Layout;
  readonly imports: Imports;
  readonly locals: Locals;
}

class FunctionWriter {
  private readonly values: Values;
  /** Those of the innermost graph, by the node that each leads to. */
  private labels: readonly Label[] = [];

  constructor(
    private readonly around: Surroundings,
    private readonly code: Code,
  ) {
    this.values = new Values(code, around.layout, around.imports);
  }

  write(orders: readonly Order[], kept: readonly number[] = []): void {
    const { code } = this;
    const { locals } = this.values;
    for (const address of [...kept, ...(this.around.locals.own.get(orders) ?? [])])
      locals.set(address, code.local(Type.i64));
    for (const address of kept) code.i32(0).access(I64.load, address).set(locals.get(address)!);
    this.list(orders);
    for (const address of kept) code.i32(0).get(locals.get(address)!).access(I64.store, address);
  }

  private list(orders: readonly Order[]): void {
    for (const order of orders) this.order(order);
  }

  private order(order: Order): void {
    const { code, values, around } = this;
    switch (order.kind) {
      case 'set':
        return values.set(order.target[0]!, order.source);
      case 'write':
        return values.write(order.memory, order.address, order.low, order.source);
      case 'if':
        values.test(order.condition);
        code.if();
        this.list(order.then);
        if (order.otherwise.length) code.else();
        this.list(order.otherwise);
        code.end();
        return;
      case 'switch':
        return this.switch(order);
      case 'repeat': {
        const again = code.loop();
        this.list(order.body);
        values.test(order.condition);
        code.brIf(again).end();
        return;
      }
      case 'graph':
        return this.graph(order);
      case 'goto':
        code.br(this.labels[order.to]!);
        return;
      case 'alarm':
        code.i32(order.index).call(around.imports.alarm);
        return;
      case 'apart': {
        const own = around.module.function();
        new FunctionWriter(around, own).write(order.body);
        code.call(own.index);
      }
    }
  }

  /** Opens so many blocks, and gives their labels from the innermost out. */
  private blocks(count: number): Label[] {
    return Array.from({ length: count }, () => this.code.block()).reverse();
  }

  private switch({ subject, cases, otherwise }: Extract<Order, { kind: 'switch' }>): void {
    const { code, values } = this;
    const bodies = [...cases.map(({ body }) => body), otherwise];
    const labels = this.blocks(bodies.length + 1);
    values.value(subject);
    code.set(values.spare);
    const targets = cases.flatMap(({ patterns }, at) =>
      patterns.map((pattern) => ({ ...pattern, label: labels[at]! })),
    );
    dispatch(code, values.spare, subject.width, targets, labels[cases.length]!);
    for (const body of bodies) {
      code.end();
      this.list(body);
      code.br(labels.at(-1)!);
    }
    code.end();
  }

  private graph({ nodes }: Extract<Order, { kind: 'graph' }>): void {
    const outer = this.labels;
    const labels = this.blocks(nodes.length + 1);
    for (const { orders, exit } of nodes) {
      this.code.end();
      this.list(orders);
      this.labels = labels;
      this.list(exit);
    }
    this.code.end();
    this.labels = outer;
  }
}
