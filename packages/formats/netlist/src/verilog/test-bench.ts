import { NameTable, shapeWidth } from '@decksmith/ir';
import type { Shell } from '@decksmith/logic';
import { safeName } from '../view/names.ts';
import { type BusPort, controlNames, portsOf } from '../view/ports.ts';
import { verilogPorts } from './ports.ts';
import { busText, identifier, indent, moduleText, numberText } from './text.ts';

export interface TestCycle {
  /** Whether the reset is held. */
  readonly reset: boolean;
  /** By the name of the port. One that is absent is 0. */
  readonly inputs: ReadonlyMap<string, bigint>;
  /** The values just before the edge that ends the cycle. One that is absent is not compared. */
  readonly outputs: ReadonlyMap<string, bigint>;
}

export interface TestBenchOptions {
  /** In nanoseconds; the default is 100. Logic has eight tenths of it to settle. */
  readonly period?: number | undefined;
}

/**
 * A bench that resets the design, if it has a reset, runs the cycles and compares the outputs.
 *
 * A cycle starts at a rising edge. The inputs change after one tenth of it, the clock falls after five, and the outputs
 * are compared after nine. A gated clock is 1 while the clock is, so the inputs cannot make an edge on it.
 */
export function writeTestBench(
  shell: Shell,
  cycles: readonly TestCycle[],
  { period = 100 }: TestBenchOptions = {},
): string {
  const bench = new Bench(shell, period);
  const top = safeName(shell.name);
  const module = moduleText(
    identifier(`${top}_tb`),
    [],
    [bench.declarations(), [bench.instance(top)], bench.task(), bench.run(cycles)],
  );
  return `\`timescale 1ns / 1ps\n\n${module}`;
}

/** A port, with the bench's names for it. */
interface Probe {
  readonly port: BusPort;
  readonly width: number;
  readonly wire: string;
  /** The variable that drives an input. */
  readonly driver: string;
  /** The task's argument: the next value of an input, or the expected one of an output. */
  readonly argument: string;
}

class Bench {
  private readonly probes: Probe[];
  private readonly clock: Probe | undefined;
  private readonly reset: Probe | undefined;
  /** With the reset, and without the clock. */
  private readonly inputs: Probe[];
  private readonly outputs: Probe[];
  private readonly own: Record<'dut' | 'step' | 'cycle' | 'mismatches', string>;

  constructor(
    private readonly shell: Shell,
    private readonly period: number,
  ) {
    // Only names matter here: whether two ports of one name are one signal is for the design's writer to judge.
    const ports = verilogPorts(portsOf(shell, undefined).map((port) => ({ ...port, bits: [] })));
    const taken = new NameTable(ports.map(({ name }) => name));
    const fresh = (wish: string): string => identifier(taken.claim(wish));
    const controls = controlNames(shell);
    this.probes = ports.map((port) => {
      const wire = identifier(port.name);
      const isWire = port.direction === 'inout' || port.name === controls.clock;
      const argument = fresh(`${port.name}_${port.direction === 'output' ? 'expected' : 'next'}`);
      return {
        port,
        width: shapeWidth(port.shape),
        wire,
        driver: isWire ? fresh(`${port.name}_level`) : wire,
        argument,
      };
    });
    this.clock = this.probes.find(({ port }) => port.name === controls.clock);
    this.reset = this.probes.find(({ port }) => port.name === controls.reset);
    this.inputs = this.probes.filter((probe) => probe.port.direction !== 'output' && probe !== this.clock);
    this.outputs = this.probes.filter(({ port }) => port.direction === 'output');
    this.own = { dut: fresh('dut'), step: fresh('step'), cycle: fresh('cycle'), mismatches: fresh('mismatches') };
  }

  declarations(): string[] {
    const signals = this.probes.flatMap((probe) => {
      const { port, width, wire, driver } = probe;
      const bus = busText(width);
      if (port.direction === 'output') return [`wire ${bus}${wire};`];
      if (probe === this.clock) {
        return [
          '// The clock is high before any process starts. A variable that is set to 1 at time 0 would make an edge.',
          `reg ${driver};`,
          `wire ${wire} = ${driver} !== 1'b0;`,
        ];
      }
      // A synchronous reset covers any edge that a simulator sees at time 0. An asynchronous one needs an edge itself.
      const start = probe === this.reset ? this.resetLevel(this.shell.reset?.style === 'sync') : numberText(0n, width);
      return [`reg ${bus}${driver} = ${start};`, ...(driver === wire ? [] : [`wire ${bus}${wire} = ${driver};`])];
    });
    return [...signals, `integer ${this.own.cycle} = 0;`, `integer ${this.own.mismatches} = 0;`];
  }

  instance(top: string): string {
    return `${identifier(top)} ${this.own.dut} (${this.probes.map(({ wire }) => `.${wire}(${wire})`).join(', ')});`;
  }

  task(): string[] {
    const { step, cycle, mismatches } = this.own;
    const comparisons = this.outputs.flatMap(({ port, width, wire, argument }) => [
      `if (${argument} !== ${width}'bx && ${wire} !== ${argument}) begin`,
      `  $display("cycle %0d: ${port.name.replace(/["\\]/g, '\\$&').replaceAll('%', '%%')} is %0d, expected %0d", ${cycle}, ${wire}, ${argument});`,
      `  ${mismatches} = ${mismatches} + 1;`,
      'end',
    ]);
    const body = [
      this.wait(1),
      ...this.inputs.map(({ driver, argument }) => `${driver} = ${argument};`),
      this.wait(4, "1'b0"),
      this.wait(4),
      ...comparisons,
      this.wait(1, "1'b1"),
      `${cycle} = ${cycle} + 1;`,
    ];
    const formals = [...this.inputs, ...this.outputs].map(
      ({ width, argument }) => `input ${busText(width)}${argument};`,
    );
    return [`task ${step};`, ...indent([...formals, 'begin', ...indent(body), 'end']), 'endtask'];
  }

  run(cycles: readonly TestCycle[]): string[] {
    const { step, cycle, mismatches } = this.own;
    const steps = cycles.map(({ reset, inputs, outputs }) => {
      const values = [
        ...this.inputs.map((probe) =>
          probe === this.reset ? this.resetLevel(reset) : numberText(inputs.get(probe.port.name) ?? 0n, probe.width),
        ),
        ...this.outputs.map(({ port, width }) => {
          const value = outputs.get(port.name);
          return value === undefined ? `${width}'bx` : numberText(value, width);
        }),
      ];
      return values.length ? `${step}(${values.join(', ')});` : `${step};`;
    });
    const verdict = [
      `if (${mismatches} == 0) begin`,
      `  $display("PASS: %0d cycles", ${cycle});`,
      '  $finish(0);',
      'end else begin',
      `  $display("FAIL: %0d mismatches in %0d cycles", ${mismatches}, ${cycle});`,
      '  // Unlike $fatal, this prints nothing after the verdict.',
      '  `ifdef __ICARUS__',
      '  $finish_and_return(1);',
      '  `else',
      '  $fatal(0);',
      '  `endif',
      'end',
    ];
    return ['initial begin', ...indent([...this.firstReset(), ...steps, ...verdict]), 'end'];
  }

  /** An asynchronous reset gets no clock edge, which would move the flip-flops that it does not reach. */
  private firstReset(): string[] {
    if (!this.reset) return [];
    if (this.shell.reset?.style === 'sync') return [this.wait(5, "1'b0"), this.wait(5, "1'b1")];
    return [this.wait(1), `${this.reset.driver} = ${this.resetLevel(true)};`, this.wait(9)];
  }

  private resetLevel(isHeld: boolean): string {
    return `1'b${+(isHeld !== !!this.shell.reset?.activeLow)}`;
  }

  /** Lets tenths of a cycle pass, and then sets the clock. */
  private wait(tenths: number, level?: string): string {
    const delay = `#${Number(((this.period * tenths) / 10).toFixed(3))}`;
    return this.clock && level ? `${delay} ${this.clock.driver} = ${level};` : `${delay};`;
  }
}
