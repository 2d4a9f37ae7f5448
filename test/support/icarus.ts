import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { run } from './command.ts';
import { file, folder, lines } from './files.ts';

/**
 * Runs a design's Verilog in Icarus, through its ports, and returns a CSV row of the watched ports for each cycle.
 * @param rows The inputs of each cycle. A row may also set `rst`.
 * @param afterRow Statements to run between printing a row and the edge.
 */
export function icarus(verilog, { name, inputs, outputs }, rows, { watch = undefined, afterRow = '' } = {}) {
  const header = verilog.slice(0, verilog.indexOf(');'));
  const controls = ['clk', 'rst'].filter((port) => header.includes(`input wire ${port}`));
  const ports = [...controls, ...[...inputs, ...outputs].map((port) => port.name)];
  const shown = watch ?? outputs.map((port) => port.name);
  const assign = ([port, value]) => `${port} = 4096'd${value};`;
  const bench = `module bench;
    reg clk = 0, rst = 0, was = 0;
    integer count = 0;
    ${inputs.map((port) => `reg [${port.width - 1}:0] ${port.name} = 0;`).join('\n')}
    ${outputs.map((port) => `wire [${port.width - 1}:0] ${port.name};`).join('\n')}
    ${name} dut (${ports.map((port) => `.${port}(${port})`).join()});
    task cycle; begin
      #1 $display("${shown.map(() => '%0d').join()}", ${shown.join()});
      ${afterRow}
      #1 clk = 1;
      #1 clk = 0;
    end endtask
    initial begin
      ${rows.map((row) => `${Object.entries(row).map(assign).join(' ')} cycle;`).join('\n')}
    end
  endmodule`;
  const place = folder();
  const program = join(place, 'bench.vvp');
  run('iverilog', ['-o', program, '-s', 'bench', file('bench.v', bench, place), file('design.v', verilog, place)]);
  return lines(run('vvp', ['-n', program]));
}

/** What a test bench prints when Icarus runs it with a design's files, and its exit status. */
export function runBench(...paths) {
  const program = join(folder(), 'bench.vvp');
  run('iverilog', ['-o', program, ...paths]);
  const { status, stdout } = spawnSync('vvp', ['-n', program], { encoding: 'utf8' });
  return { status, out: stdout };
}
