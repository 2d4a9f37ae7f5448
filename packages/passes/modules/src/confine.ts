/**
 * Rewrites an instance so that it names nothing outside itself. For each outer thing it gets a port, and its parent
 * gets the statement that ties the port to that thing. Children go first, so a parent treats those statements like
 * its own, and they climb until they reach the home of what they name.
 *
 * | Inside              | Port                          | Outside                   |
 * |---------------------|-------------------------------|---------------------------|
 * | reads a value       | input                         | connects the value to it  |
 * | connects            | output: the OR of its drivers | connects it to the target |
 * | goes to a state     | output: whether it does       | the go-to                 |
 * | transfers or stores | see `writes.ts`               | the transfer or store     |
 * | reads a memory      | the address out, the word in  | the read                  |
 */
import {
  type Action,
  type Argument,
  asRefs,
  branchesOf,
  concat,
  conditional,
  contestedFacilities,
  type Expr,
  type FacilityId,
  groupBy,
  isChoice,
  mapOperands,
  memoryWord,
  placeParts,
  plainShape,
  type Ref,
  ref,
  type Shape,
  slice,
  type Statement,
  type Store,
  type Transfer,
  TRUE,
  visitExpr,
  wholeOf,
} from '@decksmith/ir';
import { joinRefs, singleBits } from './bits.ts';
import type { Homes } from './homes.ts';
import type { Instance } from './instances.ts';
import { INPUT, OUTPUT, Ports, Signals } from './ports.ts';
import { connect, designOf, mapAction, mapChoice } from './statements.ts';
import type { Structures } from './structure.ts';
import { type Crossing, storePort, transferPorts } from './writes.ts';

/** Confines all the instances within one, and adds to its own body what ties them to it. */
export function confineChildren(parent: Instance, table: Homes, structures: Structures): void {
  for (const child of parent.children) {
    confineChildren(child, table, structures);
    const { inside, outside } = new Confiner(child, table, structures).run();
    child.body = inside;
    for (const statement of outside) parent.body.push(statement);
  }
}

class Confiner {
  private readonly signals: Signals;
  private readonly inputs: Ports;
  private readonly outputs: Ports;
  private readonly data: Ports;
  private readonly gotos: Ports;
  /** The parameters that are expressions, by structure. */
  private readonly computed = new Map<number, Argument>();
  /** The inputs that carry expressions and memory words, by structure. */
  private readonly fetched = new Map<number, Ref>();
  private readonly done = new Map<Expr, Expr>();
  private readonly transfers: Transfer[] = [];
  private readonly stores: Store[] = [];
  private readonly crossings: Crossing[] = [];

  constructor(
    private readonly instance: Instance,
    private readonly table: Homes,
    private readonly structures: Structures,
  ) {
    const signals = (this.signals = new Signals(instance, table));
    this.inputs = new Ports(instance, table, signals, INPUT);
    this.outputs = new Ports(instance, table, signals, OUTPUT);
    this.data = new Ports(instance, table, signals, OUTPUT, '_data');
    this.gotos = new Ports(instance, table, signals, OUTPUT, '_go');
    for (const parameter of instance.parameters.toReversed()) {
      const { value } = parameter;
      if (value.op !== 'const' && !asRefs(value)) this.computed.set(structures.idOf(value), parameter);
    }
  }

  run(): Crossing {
    const { instance, table, inputs, outputs, gotos } = this;
    const { span } = instance;
    const inside = this.body(instance.body);
    const outside: Statement[] = [
      ...inputs.used().map((bits) => connect([bits], concat(inputs.outer(bits)), span)),
      ...outputs.used().map((bits) => connect(outputs.outer(bits), bits, span)),
      ...gotos
        .used()
        .flatMap(singleBits)
        .map((enable): Statement => ({ kind: 'goto', state: gotos.outer(enable)[0]!.facility, enable, span })),
    ];
    const all = [
      { inside, outside },
      ...this.crossings,
      transferPorts(instance, table, this.data, this.transfers),
      ...this.storeGroups().map((group) => storePort(instance, table, this.nameOf(group[0]!.memory), group)),
    ];
    return { inside: all.flatMap(({ inside }) => inside), outside: all.flatMap(({ outside }) => outside) };
  }

  /** Stores share a port where no two can happen together, and otherwise where they have one address. */
  private storeGroups(): Store[][] {
    const { instance, table, stores, structures } = this;
    if (!stores.length) return [];
    const contested = contestedFacilities(designOf(instance, table.facilities, instance.body));
    const portOf = ({ memory, address }: Store): string =>
      `${memory} ${contested.has(memory) ? structures.idOf(address) : ''}`;
    return [...groupBy(stores, portOf).values()];
  }

  private isInside(facility: FacilityId): boolean {
    return this.table.isInside(this.instance, facility);
  }

  private nameOf(memory: FacilityId): string {
    return this.signals.locate(wholeOf(this.table, memory)).signal.name;
  }

  private readonly body = (statements: readonly Statement[]): Statement[] =>
    statements.flatMap((statement): Statement[] => {
      if (!isChoice(statement)) return this.action(mapAction(statement, this.expr));
      if (statement.kind !== 'states' || this.isInside(statement.register))
        return [mapChoice(statement, this.expr, this.body)];
      return this.body(branchesOf(statement).flatMap(({ test, body }) => body.map((one) => conditional(test, one))));
    });

  /** @param action Its expressions are confined already. */
  private action(action: Action): Statement[] {
    const { span } = action;
    const through = (ports: Ports, target: readonly Ref[]): Ref[] =>
      joinRefs(target.flatMap((part) => (this.isInside(part.facility) ? [part] : ports.unique(part))));
    const active = (): Ref => this.table.add(this.instance, 'active', [], { kind: 'terminal', generated: true }, span);
    switch (action.kind) {
      case 'connect':
        return [{ ...action, target: through(this.outputs, action.target) }];
      case 'goto':
        return [
          this.isInside(action.state) ? action : connect([this.gotos.inner(ref(action.state, 1))], action.enable, span),
        ];
      case 'store': {
        if (this.isInside(action.memory)) return [action];
        const enable = active();
        this.stores.push({ ...action, enable });
        return [connect([enable], action.enable, span)];
      }
      case 'transfer':
        return placeParts(through(this.data, action.target)).map(({ part, offset }) => {
          const piece = { ...action, target: [part], source: slice(action.source, offset, part.width) };
          if (!this.data.signalOf(part.facility)) return piece;
          const enable = active();
          this.transfers.push({ ...piece, enable });
          return connect([enable], action.enable, span);
        });
    }
  }

  private readonly expr = (expr: Expr): Expr => {
    let result = this.done.get(expr);
    if (!result) this.done.set(expr, (result = this.rebuild(expr)));
    return result;
  };

  private rebuild(expr: Expr): Expr {
    if (expr.op === 'ref') return this.reference(expr);
    const parameter = this.computed.size ? this.computed.get(this.structures.idOf(expr)) : undefined;
    if (parameter && this.isKnownOutside(expr))
      return this.once(expr, () => this.input(expr, parameter.name, parameter.shape));
    if (expr.op === 'read' && !this.isInside(expr.memory))
      return slice(this.word(expr.memory, expr.address), expr.low, expr.width);
    const rebuilt = mapOperands(expr, this.expr);
    return rebuilt.op === 'concat'
      ? concat(joinRefs(rebuilt.parts.flatMap((part) => (part.op === 'concat' ? part.parts : [part]))))
      : rebuilt;
  }

  /** A bit that only this instance drives need not go out and come back. */
  private reference(bits: Ref): Expr {
    if (this.isInside(bits.facility)) return bits;
    const facility = this.table.facilities[bits.facility]!;
    if (facility.kind === 'clock' && facility.period === 1) return TRUE;
    if (!this.drivesAny(bits)) return this.inputs.inner(bits);
    const parts = singleBits(bits).flatMap((bit) =>
      this.drivesAny(bit) ? this.outputs.unique(bit) : [this.inputs.inner(bit)],
    );
    return concat(joinRefs(parts));
  }

  private drivesAny(bits: Ref): boolean {
    return singleBits(bits).some((bit) => this.table.isDrivenInside(this.instance, bit));
  }

  private isKnownOutside(expr: Expr): boolean {
    let known = true;
    visitExpr(expr, (part) => {
      if (part.op === 'ref') known &&= !this.isInside(part.facility) && !this.drivesAny(part);
      if (part.op === 'read') known &&= !this.isInside(part.memory);
    });
    return known;
  }

  /** The parent reads in every cycle, since a condition on the read would put a gate on each bit of the word. */
  private word(memory: FacilityId, address: Expr): Ref {
    const { instance, table } = this;
    const { width, shape } = table.facilities[memory]!;
    const name = `${this.nameOf(memory)}_read`;
    return this.once(memoryWord(memory, width, address), () => {
      let outer = address;
      if (!this.isKnownOutside(address)) {
        const port = (outer = table.add(instance, `${name}_address`, plainShape(address.width), OUTPUT));
        this.crossings.push({ inside: [connect([port], this.expr(address), instance.span)], outside: [] });
      }
      return this.input(memoryWord(memory, width, outer), `${name}_data`, shape);
    });
  }

  private once(value: Expr, make: () => Ref): Ref {
    const id = this.structures.idOf(value);
    if (!this.fetched.has(id)) this.fetched.set(id, make());
    return this.fetched.get(id)!;
  }

  /** An input that the parent computes. */
  private input(value: Expr, name: string, shape: Shape): Ref {
    const port = this.table.add(this.instance, name, shape, INPUT);
    this.crossings.push({ inside: [], outside: [connect([port], value, this.instance.span)] });
    return port;
  }
}
