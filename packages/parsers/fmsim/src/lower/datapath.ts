/**
 * Builds the values of all microinstructions, sharing what they have in common.
 *
 * A bus or a device without storage has a terminal, which shows its last value in the cycle. Readers of that value use
 * the terminal, so an ALU or a memory port is built once. An earlier value gets a terminal of its own. So do all values of
 * a net that the microinstructions together put on a loop, as a pair of buses with drivers both ways is.
 */
import {
  allOf,
  bitLength,
  componentsOf,
  connect,
  constant,
  type Expr,
  less,
  memoryWord,
  mux,
  not,
  type Ref,
  ref,
  type Statement,
  transfer,
} from '@decksmith/ir';
import type { DiagnosticList } from '@decksmith/source';
import { type Device, isMemory, isRegister, type Net } from '../machine/model.ts';
import type { Circuit } from './circuit.ts';
import { type Flow, operandsOf, sameValue, type Value, type Write } from './flow.ts';
import { bitsAt, carried } from './logic.ts';
import type { Storage } from './storage.ts';
import type { Strobes } from './strobes.ts';

/** A value as hardware. Equal keys mean equal expressions. */
interface Built {
  readonly key: string;
  readonly expr: Expr;
}

const isDevice = (net: Net): net is Device => 'type' in net;
const isPlain = ({ op }: Expr): boolean => op === 'ref' || op === 'const';
const keyOf = (expr: Expr): string =>
  expr.op === 'ref'
    ? `${expr.facility}.${expr.low}.${expr.width}`
    : expr.op === 'const'
      ? `#${expr.value}.${expr.width}`
      : '';

export class Datapath {
  private readonly ids = new Map<Net, number>();
  private readonly onLoops = new Set<number>();
  private readonly locals = new Map<string, Ref>();
  private readonly formulas = new Map<Value, Built>();
  private readonly held = new Map<Net, Ref>();
  /** The different things that each device's terminal shows, each with its uses. */
  private readonly shown = new Map<Device, Map<string, { expr: Expr; uses: [number, Value][] }>>();

  constructor(
    private readonly circuit: Circuit,
    private readonly flows: readonly Flow[],
    private readonly storage: Storage,
    private readonly strobes: Strobes,
    diagnostics: DiagnosticList,
  ) {
    const edges: [number, number][] = [];
    const depend = (net: Net, value: Value): void => {
      if (value.kind !== 'old') edges.push([this.idOf(net), this.idOf(value.net)]);
    };
    for (const { values, enablings } of flows) {
      for (const value of values) {
        for (const operand of operandsOf(value)) depend(value.net, operand);
        if (value.kind === 'old') this.hold(value, diagnostics);
      }
      for (const { device, value } of enablings) for (const { bus } of device.outputs) depend(bus, value);
    }
    for (const { members, cyclic } of componentsOf(edges)) if (cyclic) for (const id of members) this.onLoops.add(id);
  }

  build(): void {
    this.flows.forEach((flow, address) => {
      this.enable(flow, address);
      for (const value of flow.last.values()) this.finish(value, address);
      flow.writes.forEach((write, at) => this.store(write, flow.writes.slice(at + 1), address));
      for (const { group, reads, span } of flow.strobes)
        this.strobes.raise(
          group,
          reads.map((value) => this.exprOf(value, address)),
          address,
          span,
        );
    });
    for (const [device, variants] of this.shown) this.show(device, variants);
  }

  /** A reference or a constant. */
  exprOf(value: Value, address: number): Expr {
    const { net, span } = value;
    const hasTerminal = isDevice(net) && !isRegister(net) && !this.onLoops.has(this.idOf(net));
    if (hasTerminal && this.flows[address]!.last.get(net) === value) return this.storage.valueOf(net);
    const { key, expr } = this.formulaOf(value, address);
    if (isPlain(expr)) return expr;
    const isNew = !this.locals.has(key);
    const name = isDevice(net) ? `${net.name}_now` : net.name;
    if (isNew) this.locals.set(key, this.circuit.terminal(name, expr.width, span));
    const local = this.locals.get(key)!;
    if (value.kind === 'word')
      this.circuit.control(address, `local ${key}`, { name: `read_${net.name}`, span }, () => [
        connect(local, expr, span),
      ]);
    else if (isNew) this.circuit.always(connect(local, expr, span));
    return local;
  }

  private formulaOf(value: Value, address: number): Built {
    const known = this.formulas.get(value);
    if (known) return known;
    const { net } = value;
    const operands = operandsOf(value).map((operand) => this.exprOf(operand, address));
    let expr: Expr;
    if (value.kind === 'old') expr = this.held.get(net) ?? this.storage.valueOf(net);
    else if (value.kind === 'given') expr = this.strobes.inputOf(value.group, net);
    else expr = value.kind === 'word' ? this.wordOf(value.net, operands) : value.make(operands);
    const from = isPlain(expr)
      ? keyOf(expr)
      : `${value.kind === 'computed' ? value.tag : ''} ${operands.map(keyOf).join()}`;
    const built = { key: `${this.idOf(net)} ${from}`, expr };
    this.formulas.set(value, built);
    return built;
  }

  /** @param operands The address, and then the address and the data of each earlier write. */
  private wordOf(memory: Device, [address, ...writes]: readonly Expr[]): Expr {
    const bits = Math.max(address!.width, bitLength(memory.size));
    const exists =
      2 ** address!.width > memory.size ? [less(bitsAt(address!, 0, bits), constant(BigInt(memory.size), bits))] : [];
    let word = memoryWord(this.storage.memoryOf(memory), memory.width, address!);
    for (let at = 0; at < writes.length; at += 2)
      word = mux(allOf([sameValue(address!, writes[at]!), ...exists]), writes[at + 1]!, word);
    return word;
  }

  private enable({ enablings }: Flow, address: number): void {
    for (const { device, value, span } of enablings) {
      if (!device.outputs.length) continue;
      const source = this.exprOf(value, address);
      this.circuit.control(
        address,
        `enb ${this.idOf(device)} ${keyOf(source)}`,
        { name: `enb_${device.name}`, span },
        () =>
          device.outputs.map(({ bus, wire }) =>
            connect(ref(this.storage.valueOf(bus).facility, wire.width, wire.to), carried(wire, source), wire.span),
          ),
      );
    }
  }

  /** The last value of a net goes into its register, or onto its terminal. */
  private finish(value: Value, address: number): void {
    const { net, span } = value;
    const register = isDevice(net) && isRegister(net) ? this.storage.valueOf(net) : this.held.get(net);
    if (register) {
      const isOwn = !this.held.has(net);
      const expr = isOwn ? this.formulaOf(value, address).expr : this.exprOf(value, address);
      const key = isOwn ? this.formulaOf(value, address).key : `${this.idOf(net)} ${keyOf(expr)}`;
      const name = `${isOwn && value.kind === 'computed' ? value.tag : 'ld'}_${net.name}`;
      this.circuit.control(address, `ld ${key}`, { name, span }, () => [transfer(register, expr, span)]);
    }
    if (!isDevice(net) || isRegister(net) || net.type === 'BUS') return;
    const local = this.onLoops.has(this.idOf(net)) ? this.exprOf(value, address) : undefined;
    const { key, expr } = local ? { key: keyOf(local), expr: local } : this.formulaOf(value, address);
    if (!this.shown.has(net)) this.shown.set(net, new Map());
    const variants = this.shown.get(net)!;
    if (!variants.has(key)) variants.set(key, { expr, uses: [] });
    variants.get(key)!.uses.push([address, value]);
  }

  /** What always computes the same needs no control signal. A memory is read only when it is enabled. */
  private show(device: Device, variants: ReadonlyMap<string, { expr: Expr; uses: [number, Value][] }>): void {
    const terminal = this.storage.valueOf(device);
    for (const [key, { expr, uses }] of variants) {
      const body = (): Statement[] => [connect(terminal, expr, uses[0]![1].span)];
      if (variants.size === 1 && !isMemory(device)) this.circuit.always(body()[0]!);
      else {
        for (const [address, value] of uses) {
          const name = `${device.name}_${value.kind === 'computed' ? value.tag : 'enabled'}`;
          this.circuit.control(address, `show ${this.idOf(device)} ${key}`, { name, span: value.span }, body);
        }
      }
    }
  }

  /** Of two writes to one word, the later wins. */
  private store(write: Write, later: readonly Write[], address: number): void {
    const { memory, span } = write;
    const [at, source] = [this.exprOf(write.address, address), this.exprOf(write.data, address)];
    const rivals = later.filter((other) => other.memory === memory).map((other) => this.exprOf(other.address, address));
    if (rivals.some((rival) => keyOf(rival) === keyOf(at))) return;
    const key = `store ${this.idOf(memory)} ${[at, source, ...rivals].map(keyOf).join()}`;
    this.circuit.control(address, key, { name: `ld_${memory.name}`, span }, () => {
      const enable = allOf(rivals.map((rival) => not(sameValue(at, rival))));
      return [{ kind: 'store', memory: this.storage.memoryOf(memory), address: at, source, enable, span }];
    });
  }

  /** In FMSIM every device keeps its last value, so one that is read before it has a new one needs a register. */
  private hold({ net, span }: Value, diagnostics: DiagnosticList): void {
    if (isDevice(net) && (isRegister(net) || net.type === 'BUS')) return;
    if (!this.held.has(net)) this.held.set(net, this.circuit.register(`${net.name}_held`, net.width, net.span));
    if (!isDevice(net)) return;
    const verb = net.type === 'ALU' || net.type === 'MUX' ? 'SEL' : 'ENB';
    diagnostics.warn(
      'held-value',
      span,
      `this takes what ${net.name} had in an earlier microinstruction, so hardware gets a register for it`,
      {
        hint: `for its present value, write ${verb} ${net.name} before this`,
      },
    );
  }

  private idOf(net: Net): number {
    if (!this.ids.has(net)) this.ids.set(net, this.ids.size);
    return this.ids.get(net)!;
  }
}
