import {
  bitLength,
  connectionsOf,
  copiesOf,
  type Design,
  type Facility,
  type FacilityOf,
  selfReferringGroups,
  wholeOf,
} from '@decksmith/ir';
import type { ResetStyle } from '@decksmith/logic';
import { declareMemory } from './memory.ts';
import { piecesOf, sumLines } from './rtl-drivers.ts';
import { RtlText } from './rtl-expression.ts';
import { block, ifElse, Transfers } from './rtl-transfers.ts';
import { busText, identifier, moduleText, numberText, rangeText } from './text.ts';

/** The design as one module of readable Verilog-2001, with the same ports as its netlist. */
export function writeRtl(design: Design, options: { readonly reset: ResetStyle }): string {
  return new RtlModule(design, options.reset).write();
}

class RtlModule {
  private readonly text: RtlText;
  private readonly declarations: string[] = [];
  private readonly memories: string[] = [];
  private readonly assignments: string[] = [];
  /** What the registers take at a reset, and what the counters and delay lines take otherwise. */
  private readonly resets: string[] = [];
  private readonly shifts: string[] = [];
  private readonly codes = new Map<number, string>();
  /** The facilities that are declared as output ports. */
  private readonly portDeclarations = new Map<string, string>();
  private readonly outputs: Set<string>;

  constructor(
    private readonly design: Design,
    private readonly reset: ResetStyle,
  ) {
    this.text = new RtlText(design);
    this.outputs = new Set(design.outputs.map(({ name }) => name));
  }

  write(): string {
    const { design, text } = this;
    const connections = connectionsOf(design);
    // A word that depends on its own bits is assigned bit by bit, or tools take it for a loop.
    const bitwise = new Set(selfReferringGroups(design, connections).flat());
    design.facilities.forEach((facility, id) => {
      const driven = this.declare(facility, id);
      for (const piece of driven ? piecesOf(wholeOf(design, id), connections.get(id) ?? [], bitwise.has(id)) : []) {
        for (const line of sumLines(`assign ${text.bits(piece.target, driven)} =`, piece, text))
          this.assignments.push(line);
      }
    });
    const fields = design.aliases.map(({ name, shape, value }) => {
      this.signal(name, `wire ${rangeText(shape)}${identifier(name)}`);
      const plain = text.unclocked(value);
      return `assign ${identifier(name)} = ${plain.op === 'ref' ? text.bits(plain) : text.value(plain)};`;
    });

    const isClocked = this.resets.length + this.memories.length > 0;
    const [clk, rst] = [
      text.taken.claim('clk'),
      isClocked && this.reset !== 'none' ? text.taken.claim('rst') : undefined,
    ];
    const transfers = new Transfers(design, text, this.codes);
    const [steps, stores] = [[...this.shifts, ...transfers.toRegisters()], transfers.toMemories()];
    for (const [sum, { name, width }] of text.sums) {
      this.declarations.push(`wire ${busText(width)}${name};`);
      this.assignments.push(`assign ${name} = ${sum};`);
    }
    const edge = `always @(posedge ${clk}${rst && this.reset === 'async' ? ` or posedge ${rst}` : ''})`;
    const inputs = design.facilities.filter(({ kind }) => kind === 'input');
    const ports = [
      ...[isClocked && clk, rst].flatMap((name) => (name ? [`input wire ${name}`] : [])),
      ...inputs.map(({ name, shape }) => `input wire ${rangeText(shape)}${identifier(name)}`),
      ...design.outputs.map(({ name }) => `output ${this.portDeclarations.get(name)!}`),
    ];
    return moduleText(identifier(design.name), ports, [
      this.declarations,
      this.memories,
      fields,
      this.assignments,
      this.resets.length ? block(edge, rst ? ifElse(rst, this.resets, steps) : steps) : [],
      stores.length ? block(`always @(posedge ${clk})`, rst ? block(`if (!${rst})`, stores) : stores) : [],
    ]);
  }

  /** Returns the name of the wire that the facility's connections drive, if it has one. */
  private declare(facility: Facility, id: number): string | undefined {
    const name = this.text.names[id]!;
    const range = rangeText(facility.shape);
    switch (facility.kind) {
      case 'input':
        return undefined;
      case 'terminal':
        if (facility.isRemoved) return undefined;
        this.signal(facility.name, `wire ${range}${name}`);
        return name;
      case 'register':
        this.register(facility.name, range, facility.initial, facility.width);
        return undefined;
      case 'memory':
        for (const line of declareMemory(this.text.memory(id), facility.contents, this.fresh(facility, 'word')))
          this.memories.push(line);
        return undefined;
      case 'state':
        this.state(facility, id);
        return undefined;
      case 'clock':
        if (facility.period > 1 || this.outputs.has(facility.name)) this.clock(facility, name);
        return undefined;
      case 'delay':
        return this.delay(facility, name);
    }
  }

  private fresh({ name }: Facility, suffix: string): string {
    return this.text.taken.claim(`${name}_${suffix}`);
  }

  private signal(name: string, declaration: string): void {
    if (this.outputs.has(name)) this.portDeclarations.set(name, declaration);
    else this.declarations.push(`${declaration};`);
  }

  private register(name: string, range: string, initial: bigint, width: number): void {
    this.signal(name, `reg ${range}${identifier(name)} = ${numberText(initial, width)}`);
    this.resets.push(`${identifier(name)} <= ${numberText(initial, width)};`);
  }

  private state(state: FacilityOf<'state'>, id: number): void {
    const { names } = this.text;
    const { width } = this.design.facilities[state.register]!;
    const isPort = this.outputs.has(state.name);
    const code = identifier(isPort ? this.fresh(state, 'code') : state.name);
    this.codes.set(id, code);
    this.declarations.push(
      `localparam ${busText(width)}${code} = ${numberText(state.code, width)};`,
      `wire ${names[id]!} = ${names[state.register]!} == ${code};`,
    );
    if (!isPort) return;
    this.signal(state.name, `wire ${identifier(state.name)}`);
    this.assignments.push(`assign ${identifier(state.name)} = ${names[id]!};`);
  }

  private clock(clock: FacilityOf<'clock'>, name: string): void {
    const { period, width: phases } = clock;
    this.signal(clock.name, `wire ${rangeText(clock.shape)}${name}`);
    if (period === 1) {
      this.assignments.push(`assign ${name} = 1'b1;`);
      return;
    }
    const [count, width] = [this.fresh(clock, 'count'), bitLength(period - 1)];
    const number = (value: number): string => numberText(BigInt(value), width);
    const pulses = Array.from(
      { length: phases },
      (_, phase) => `${count} == ${number(((phase + 1) * period) / phases - 1)}`,
    );
    this.register(count, busText(width), 0n, width);
    this.shifts.push(`${count} <= ${count} == ${number(period - 1)} ? ${number(0)} : ${count} + ${number(1)};`);
    this.assignments.push(`assign ${name} = ${phases > 1 ? `{${pulses.join(', ')}}` : pulses[0]!};`);
  }

  private delay(delay: FacilityOf<'delay'>, name: string): string {
    const { width, cycles } = delay;
    const [input, line, length] = [this.fresh(delay, 'in'), this.fresh(delay, 'line'), width * cycles];
    this.signal(delay.name, `wire ${rangeText(delay.shape)}${name}`);
    this.signal(input, `wire ${rangeText(delay.shape)}${input}`);
    this.register(line, `[${length - 1}:0] `, copiesOf(delay.initial, width, cycles), length);
    this.shifts.push(`${line} <= ${cycles > 1 ? `{${line}[${length - width - 1}:0], ${input}}` : input};`);
    this.assignments.push(`assign ${name} = ${line}[${length - 1}:${length - width}];`);
    return input;
  }
}
