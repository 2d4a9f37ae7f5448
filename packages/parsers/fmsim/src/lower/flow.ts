/**
 * Runs one microinstruction on symbols. Each micro-operation makes a new value of a net from the values that hold at its
 * place, so the written order ends up in who reads which value, and nothing sequential is left.
 */
import { add, constant, equal, type Expr } from '@decksmith/ir';
import type { Meter } from '@decksmith/parser-kit';
import { fail, type Span } from '@decksmith/source';
import { expanded } from '../machine/actions.ts';
import { byteBits } from '../machine/devices.ts';
import {
  type Action,
  type Device,
  type Group,
  type Instruction,
  type Net,
  portOf,
  type Wire,
} from '../machine/model.ts';
import { bitsAt, carried, gathered, minusOne, OPERATORS, plusOne } from './logic.ts';

interface Base {
  readonly net: Net;
  readonly span: Span;
}

export interface Computed extends Base {
  readonly kind: 'computed';
  /** Names the operation. Values of one net with one tag and the same operands are the same. */
  readonly tag: string;
  readonly operands: readonly Value[];
  readonly make: (operands: readonly Expr[]) => Expr;
}

export type Value =
  /** What the net had when the cycle began. */
  | (Base & { readonly kind: 'old' })
  /** What the outside gives a register for a code group. */
  | (Base & { readonly kind: 'given'; readonly group: Group })
  /** A word of a memory, after the writes so far. */
  | (Base & { readonly kind: 'word'; readonly net: Device; readonly address: Value; readonly writes: readonly Write[] })
  | Computed;

export interface Write {
  readonly memory: Device;
  readonly address: Value;
  readonly data: Value;
  readonly span: Span;
}

export interface Enabling {
  readonly device: Device;
  readonly value: Value;
  readonly span: Span;
}

export function operandsOf(value: Value): readonly Value[] {
  if (value.kind === 'word') return [value.address, ...value.writes.flatMap(({ address, data }) => [address, data])];
  return value.kind === 'computed' ? value.operands : [];
}

export class Flow {
  /** The last value of each net that has got one. A bus has one only if it was read after the last enable onto it. */
  readonly last = new Map<Net, Value>();
  readonly values: Value[] = [];
  readonly enablings: Enabling[] = [];
  readonly writes: Write[] = [];
  readonly strobes: { readonly group: Group; readonly reads: readonly Value[]; readonly span: Span }[] = [];
  /** What the sequencing word reads: the condition code, or the vector. */
  readonly decision: Value | undefined;

  constructor(
    readonly instruction: Instruction,
    private readonly condition: Net,
    vectorBus: Device,
    private readonly meter: Meter,
  ) {
    const actions = expanded(instruction.actions);
    const isLate = ({ kind }: Action): boolean => kind === 'POST.INC' || kind === 'POST.DEC';
    for (const action of actions) if (!isLate(action)) this.perform(action);
    for (const action of actions) if (isLate(action)) this.perform(action);
    const { name, span } = instruction.sequencing;
    if (name === 'JVCTR') this.decision = this.read(vectorBus, span);
    else if (/TR$|FS$/.test(name)) this.decision = this.current(condition, span);
  }

  private perform(action: Action): void {
    const { span } = action;
    if (action.kind === 'group') return this.signal(action.group, span);
    const { device } = action;
    switch (action.kind) {
      case 'ENB':
        this.evaluate(device, span);
        this.meter.spend(device.outputs.length, span);
        this.enablings.push({ device, value: this.read(device, span), span });
        for (const { bus } of device.outputs) this.last.delete(bus);
        return;
      case 'LD':
        if (device.type !== 'MEM') return this.copy(device, 'ld', this.input(device, 'in', span), span);
        this.writes.push({
          memory: device,
          address: this.address(device, span),
          data: this.input(device, 'in', span),
          span,
        });
        return;
      case 'TST':
        if (device.type === 'COMPARATOR') this.evaluate(device, span);
        return this.compute(
          this.condition,
          `tst${action.bit}`,
          [this.read(device, span)],
          ([value]) => bitsAt(value!, action.bit, 1),
          span,
        );
      case 'function': {
        const { name, ports, apply } = OPERATORS[action.function];
        const operands = [...ports].map((key) => this.input(device, key, span));
        return this.compute(device, `sel_${name}`, operands, (values) => apply(values, device.width), span);
      }
      case 'port': {
        const key = action.port.name.slice(device.name.length + 1);
        return this.copy(device, `sel_${key}`, this.input(device, key, span), span);
      }
      case 'PRE.INC':
      case 'POST.INC':
        return this.compute(device, 'inc', [this.read(device, span)], ([value]) => plusOne(value!), span);
      case 'PRE.DEC':
      case 'POST.DEC':
        return this.compute(device, 'dec', [this.read(device, span)], ([value]) => minusOne(value!), span);
    }
  }

  /** A device with one function takes its inputs when it is enabled. */
  private evaluate(device: Device, span: Span): void {
    const { type } = device;
    const inputs = (...keys: string[]): Value[] => keys.map((key) => this.input(device, key, span));
    if (type === 'DRIVER') this.copy(device, 'pass', this.input(device, 'in', span), span);
    else if (type === 'INCREMENTER') this.compute(device, 'inc', inputs('in'), ([value]) => plusOne(value!), span);
    else if (type === 'ADDER') this.compute(device, 'sum', inputs('a', 'b'), ([a, b]) => add(a!, b!), span);
    else if (type === 'COMPARATOR') this.compute(device, 'same', inputs('a', 'b'), ([a, b]) => sameValue(a!, b!), span);
    else if (type === 'MEM' || type === 'PROM') {
      const writes = this.writes.filter(({ memory }) => memory === device);
      this.meter.spend(writes.length, span);
      this.put({ kind: 'word', net: device, address: this.address(device, span), writes, span });
    }
  }

  private signal(group: Group, span: Span): void {
    if (!group.hasStrobe) return;
    const { outside } = group;
    if (outside && this.strobes.some((strobe) => strobe.group === group))
      fail('misplaced', span, `${group.name} stands twice in one microinstruction`, {
        hint: 'a strobe comes once in a cycle; divide them with CONT',
      });
    this.strobes.push({ group, reads: outside?.reads.map((device) => this.read(device, span)) ?? [], span });
    for (const net of outside?.writes ?? []) this.put({ kind: 'given', net, group, span });
  }

  private read(device: Device, span: Span): Value {
    const wired = device.type === 'BUS' ? device.ports.get('in')?.wires : undefined;
    if (!wired?.length || this.last.has(device)) return this.current(device, span);
    const drives = this.enablings.flatMap(({ device: source, value }) =>
      source.outputs.flatMap(({ bus, wire }) => (bus === device ? [{ wire, value }] : [])),
    );
    const levels = device.raised.map((wire) => ({ wire, value: undefined }));
    const tag = `or ${drives.map(({ wire }) => wire.span.start).join()}`;
    return this.put(this.gather(device, tag, [...drives, ...levels], span));
  }

  private input(device: Device, key: string, span: Span): Value {
    const port = portOf(device, key);
    const sourceOf = ({ source }: Wire): Value | undefined =>
      typeof source === 'number' ? undefined : this.read(source, span);
    return this.gather(
      port,
      'or',
      port.wires.map((wire) => ({ wire, value: sourceOf(wire) })),
      span,
    );
  }

  private address(memory: Device, span: Span): Value {
    const bytes = this.input(memory, 'mar', span) as Computed;
    const low = byteBits(memory);
    const width = Math.max(1, bytes.net.width - low);
    return { ...bytes, make: (values) => bitsAt(bytes.make(values), low, width) };
  }

  private gather(
    net: Net,
    tag: string,
    sources: readonly { wire: Wire; value: Value | undefined }[],
    span: Span,
  ): Computed {
    this.meter.spend(1 + sources.length, span);
    const make = (values: readonly Expr[]): Expr => {
      let next = 0;
      const parts = sources.map(({ wire, value }) => carried(wire, value && values[next++]));
      return parts.length
        ? gathered(
            sources.map(({ wire }) => wire),
            parts,
            net.width,
          )
        : constant(0n, net.width);
    };
    const value: Computed = {
      kind: 'computed',
      net,
      tag,
      operands: sources.flatMap((one) => one.value ?? []),
      make,
      span,
    };
    this.values.push(value);
    return value;
  }

  private current(net: Net, span: Span): Value {
    const known = this.last.get(net);
    if (known) return known;
    const old: Value = { kind: 'old', net, span };
    this.values.push(old);
    return old;
  }

  private copy(net: Net, tag: string, value: Value, span: Span): void {
    this.compute(net, tag, [value], ([same]) => same!, span);
  }

  private compute(net: Net, tag: string, operands: Value[], make: Computed['make'], span: Span): void {
    this.put({ kind: 'computed', net, tag, operands, make, span });
  }

  private put(value: Value): Value {
    this.meter.spend(1, value.span);
    this.values.push(value);
    this.last.set(value.net, value);
    return value;
  }
}

export function sameValue(a: Expr, b: Expr): Expr {
  const width = Math.max(a.width, b.width);
  return equal(bitsAt(a, 0, width), bitsAt(b, 0, width));
}
