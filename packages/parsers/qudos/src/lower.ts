/** Gives each instance a block. Its local signals are terminals there, and its ports are names for the caller's bits. */
import {
  type Argument,
  type BlockId,
  concat,
  type Design,
  type Expr,
  type FacilityOf,
  fan,
  gate,
  not,
  type Ref,
  ref,
  type Shape,
  type Statement,
  transfer,
} from '@decksmith/ir';
import { DesignBuilder, type Meter } from '@decksmith/parser-kit';
import { type DiagnosticList, limits } from '@decksmith/source';
import { ClockTree } from './clock.ts';
import type { Module, Use } from './modules.ts';
import type { Primitive } from './primitives.ts';
import { type Bit, lowestOf, type Signal } from './signals.ts';

type Wiring = Map<Bit, Ref>;

/** What a block and its signals cost, beside a bit of a pin. */
const SIGNAL_COST = 4;

/** Element i has the weight 2^i. */
function shapeOf(signal: Signal): Shape {
  const right = lowestOf(signal);
  return signal.range ? [{ left: right + signal.bits.length - 1, right }] : [];
}

/** Bits that are given lowest first, as the fewest parts, leftmost first. */
function partsOf(bits: readonly Ref[]): Ref[] {
  const parts: Ref[] = [];
  for (const bit of bits) {
    const last = parts.at(-1);
    if (last?.facility === bit.facility && last.low + last.width === bit.low)
      parts[parts.length - 1] = { ...last, width: last.width + 1 };
    else parts.push(bit);
  }
  return parts.reverse();
}

const isShared = (bits: readonly Ref[]): boolean => bits.every((bit) => bit === bits[0]);

const wordOf = (bits: readonly Ref[]): Expr => (isShared(bits) ? fan(bits[0]!, bits.length) : concat(partsOf(bits)));

export class Lowering {
  private readonly builder = new DesignBuilder();
  private readonly clocks = new ClockTree();
  private readonly costs = new Map<Module, number>();
  private readonly open = new Set<Module>();

  constructor(
    private readonly meter: Meter,
    private readonly diagnostics: DiagnosticList,
  ) {}

  design(top: Module): Design {
    const { builder, clocks, diagnostics } = this;
    const { text, span } = top.definition.name;
    const block = builder.addBlock({ kind: 'system', name: text, span });
    const wiring: Wiring = new Map();
    for (const signal of top.signals.all.values()) {
      if (signal.role === 'local') continue;
      const { facility } = this.addSignal(signal, block, wiring);
      if (signal.role === 'input') continue;
      builder.observed.add(facility);
      for (const bit of signal.bits) clocks.dataPins.push({ bit: wiring.get(bit)!, span: signal.span });
    }
    diagnostics.attempt(() => this.addBody(top, block, wiring));
    diagnostics.stopOnErrors();

    const clock = clocks.findClock(builder.facilities, diagnostics);
    if (clock !== undefined) {
      const { name, localName, shape, width, span: place } = builder.facilities[clock]!;
      builder.facilities[clock] = { kind: 'clock', period: 1, name, localName, block, shape, width, span: place };
    }
    return { ...builder.finish(new Set(), diagnostics), keepsCase: true };
  }

  private addSignal(signal: Signal, block: BlockId, wiring: Wiring): Ref {
    const role =
      signal.role === 'input' ? ({ kind: 'input', declaredAs: 'terminal' } as const) : ({ kind: 'terminal' } as const);
    const whole = this.builder.addFacility({
      ...role,
      localName: signal.name,
      block,
      shape: shapeOf(signal),
      span: signal.span,
    });
    for (const bit of signal.bits) wiring.set(bit, ref(whole.facility, 1, bit.offset));
    return whole;
  }

  /** What `addBody` will spend on a module, as far as the limit on depth lets it go. */
  private costOf(module: Module, depth: number): number {
    const known = this.costs.get(module);
    if (known !== undefined || depth > limits.nesting) return known ?? 0;
    // A module within itself is another error.
    this.costs.set(module, 0);
    let cost = 0;
    for (const { bits } of module.signals.all.values()) cost += SIGNAL_COST + bits.length;
    for (const { of, copies } of module.uses)
      cost += copies.length * (copies[0]!.bits.length + (of.kind === 'module' ? this.costOf(of, depth + 1) : 0));
    this.costs.set(module, cost);
    return cost;
  }

  /** @param wiring It has the ports already. */
  private addBody(module: Module, block: BlockId, wiring: Wiring): void {
    this.meter.foresee(this.costOf(module, 0), module.definition.name.span);
    this.open.add(module);
    for (const signal of module.signals.all.values()) {
      this.meter.spend(SIGNAL_COST + signal.bits.length, signal.span);
      if (signal.role === 'local' && signal.bits.some((bit) => module.drivers.has(bit)))
        this.addSignal(signal, block, wiring);
    }
    for (const use of module.uses) {
      const { of, copies, instance } = use;
      const pins = copies.map(({ bits }) => bits.map((bit) => wiring.get(bit)!));
      this.meter.spend(pins.length * pins[0]!.length, instance.span);
      if (of.kind !== 'module') this.addPrimitive(use, of, pins, block);
      else if (this.open.has(of))
        this.diagnostics.abort('recursion', instance.span, `${instance.module.text} contains itself`, {
          hint: 'a module is built from smaller ones',
        });
      else
        copies.forEach(({ name }, copy) =>
          this.meter.nested(instance.span, () => this.addInstance(use, of, name, pins[copy]!, block)),
        );
    }
    this.open.delete(module);
  }

  private addInstance({ instance }: Use, module: Module, name: string, pins: readonly Ref[], parent: BlockId): void {
    const { builder } = this;
    const wiring: Wiring = new Map(module.signals.pins.map((bit, pin) => [bit, pins[pin]!]));
    const ports = [...module.signals.all.values()].filter(({ role }) => role !== 'local');
    const parameters = ports.map((signal): Argument => ({
      name: signal.name,
      shape: shapeOf(signal),
      value: concat(partsOf(signal.bits.map((bit) => wiring.get(bit)!))),
    }));
    const block = builder.addBlock({
      kind: 'module',
      name,
      parent,
      definition: instance.module.text,
      parameters,
      span: instance.span,
    });
    parameters.forEach(({ name: localName, shape, value }, at) =>
      builder.addAlias({ localName, block, shape, span: ports[at]!.span }, value),
    );
    this.addBody(module, block, wiring);
  }

  /** All its copies are one operation on words. */
  private addPrimitive(use: Use, primitive: Primitive, copies: readonly (readonly Ref[])[], block: BlockId): void {
    const { clocks } = this;
    const { span } = use.instance;
    const inputs = copies[0]!.map((_, pin) => copies.map((bits) => bits[pin]!));
    const outputs = inputs.pop()!;
    inputs.forEach((bits, pin) => {
      const list = primitive.kind === 'flip-flop' && pin === 1 ? clocks.clockPins : clocks.dataPins;
      bits.forEach((bit, copy) =>
        primitive.kind === 'buffer' ? clocks.addBuffer(bit, outputs[copy]!) : list.push({ bit, span }),
      );
    });
    const target = partsOf(outputs);
    let source = wordOf(inputs[0]!);
    if (primitive.kind === 'flip-flop')
      source = this.addRegister(use, primitive.control, source, inputs[2] ?? [], target, block);
    if (primitive.kind === 'gate') source = gate(primitive.gate, inputs.map(wordOf));
    if (primitive.kind === 'gate' && primitive.inverts) source = not(source);
    this.builder.bodies[block]!.push({ kind: 'connect', target, source, span });
  }

  /** It stays in its own block, since a bus may gather the flip-flops of several instances. */
  private addRegister(
    { instance: { label, span }, copies }: Use,
    control: 'reset' | 'enable' | undefined,
    data: Expr,
    controls: readonly Ref[],
    [driven, ...more]: readonly Ref[],
    block: BlockId,
  ): Ref {
    const { builder } = this;
    const { width } = data;
    const right = label.range && label.range.from < label.range.to ? label.range.from : 0;
    const shape: Shape = width > 1 ? [{ left: right + width - 1, right }] : [];
    const localName = `${width > 1 ? label.name : copies[0]!.name}_ff`;
    const register = builder.addFacility({ kind: 'register', initial: 0n, localName, block, shape, span });
    const shown = builder.facilities[driven!.facility] as FacilityOf<'terminal'>;
    if (more.length === 0 && shown.width === width)
      builder.facilities[driven!.facility] = { ...shown, holder: register.facility };

    const load = (source: Expr): Statement => transfer(register, source, span);
    const body = builder.bodies[block]!;
    if (!control) body.push(load(data));
    else if (control === 'reset') body.push(load(gate('and', [data, not(wordOf(controls))])));
    else if (isShared(controls))
      body.push({ kind: 'if', condition: controls[0]!, then: [load(data)], otherwise: [], span });
    else {
      const enable = wordOf(controls);
      body.push(load(gate('or', [gate('and', [enable, data]), gate('and', [not(enable), register])])));
    }
    return register;
  }
}
