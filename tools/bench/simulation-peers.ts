/** Verilog simulators and SIMH, each as a function from a number of cycles to the final state and the CPU time. */
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Design } from '@decksmith/ir';
import { runProgram } from './measure.ts';

export interface Outcome {
  /** Decimal values, with commas between. */
  readonly state: string;
  readonly cpuSeconds: number;
}

export type Runner = (cycles: number) => Outcome;

function stateFrom(program: string, args: readonly string[]): Outcome {
  const { stdout, cpuSeconds } = runProgram(program, args);
  return { state: stdout.match(/(?<=^value ).*/gm)?.join() ?? `no result from ${program}`, cpuSeconds };
}

/** An instance of the design, whose only input is its clock, and the statements that print its outputs. */
function surroundings({ name, outputs }: Design): { instance: string; printing: string } {
  const wires = outputs.map(({ width }, at) => `wire [${width - 1}:0] o${at};`);
  return {
    instance: `${wires.join('\n')}\n${name} dut(clk, ${outputs.map((_, at) => `o${at}`).join(', ')});`,
    printing: outputs.map((_, at) => `$display("value %0d", o${at});`).join('\n'),
  };
}

export function icarus(design: Design, rtl: string, folder: string): Runner {
  const { instance, printing } = surroundings(design);
  const [source, compiled] = [join(folder, 'icarus.v'), join(folder, 'icarus.vvp')];
  const running = 'if ($value$plusargs("cycles=%d", cycles)) repeat (cycles) begin #1 clk = 1; #1 clk = 0; end';
  writeFileSync(
    source,
    `module bench; reg clk = 0; integer cycles;\n${instance}\ninitial begin ${running}\n${printing}\nend endmodule\n${rtl}`,
  );
  runProgram('iverilog', ['-o', compiled, source]);
  return (cycles) => stateFrom('vvp', [compiled, `+cycles=${cycles}`]);
}

const HARNESS = `#include <cstdlib>
#include "Vbench.h"
int main(int, char** arguments) {
  Vbench bench;
  bench.clk = 0;
  bench.eval();
  for (long cycles = atol(arguments[1]); cycles > 0; cycles--) {
    bench.clk = 1;
    bench.eval();
    bench.clk = 0;
    bench.eval();
  }
  bench.final();
}
`;

/** Builds Verilator's run-time library once, and then models that link with it. Each model is one unit for the C++ compiler. */
export function verilator(scratch: string): (design: Design, rtl: string, folder: string) => Runner {
  const include = join(runProgram('verilator', ['--getenv', 'VERILATOR_ROOT']).stdout.trim(), 'include');
  const flags = ['-O3', '-w', '-DNDEBUG', `-I${include}`, `-I${join(include, 'vltstd')}`];
  const unit = (folder: string, files: readonly string[], more = ''): string => {
    writeFileSync(join(folder, 'unit.cpp'), `${files.map((file) => `#include "${file}"\n`).join('')}${more}`);
    return join(folder, 'unit.cpp');
  };
  const library = join(scratch, 'verilated.o');
  runProgram('g++', [...flags, '-O2', '-c', unit(scratch, ['verilated.cpp', 'verilated_threads.cpp']), '-o', library]);

  return (design, rtl, folder) => {
    const { instance, printing } = surroundings(design);
    const [source, model, program] = [join(folder, 'bench.v'), join(folder, 'model'), join(folder, 'verilated')];
    mkdirSync(model);
    writeFileSync(
      source,
      `module bench(input wire clk);\n${instance}\nfinal begin\n${printing}\nend endmodule\n${rtl}`,
    );
    const options = ['-O3', '--x-assign', 'fast', '--x-initial', 'fast', '--noassert', '-Wno-fatal'];
    runProgram('verilator', ['--cc', ...options, '--top-module', 'bench', '--Mdir', model, source]);
    const parts = readdirSync(model).filter((name) => name.endsWith('.cpp'));
    runProgram('g++', [...flags, unit(model, parts, HARNESS), library, '-pthread', '-o', program]);
    return (cycles) => stateFrom(program, [`${cycles}`]);
  };
}

/** Runs a PDP-8 image from 200 octal to its halt, or for one instruction. `columns` are such as `AC` and `M[17]`. */
export function simh(words: ReadonlyMap<number, bigint>, columns: readonly string[], folder: string): Runner {
  const script = join(folder, 'pdp8.ini');
  const deposits = [...words].map(([address, word]) => `d ${address.toString(8)} ${word.toString(8)}`);
  const examined = columns.map((name) => `e ${name.replace(/M\[(\d+)\]/, (_, at: string) => Number(at).toString(8))}`);
  return (cycles) => {
    writeFileSync(script, [...deposits, 'd PC 200', cycles > 1 ? 'go' : 'step', ...examined, 'quit', ''].join('\n'));
    const { stdout, cpuSeconds } = runProgram('pdp8', [script]);
    return {
      state: [...stdout.matchAll(/^\w+:\t([0-7]+)/gm)].map(([, digits]) => parseInt(digits!, 8)).join(),
      cpuSeconds,
    };
  };
}
