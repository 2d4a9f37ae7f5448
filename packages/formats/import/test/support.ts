import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { importFormatOf, importNetlist, networkAsDesign } from '@decksmith/format-import';
import { writeAiger } from '@decksmith/format-netlist';
import { flatBitName } from '@decksmith/ir';
import { Simulator } from '@decksmith/sim';
import { decode, DiagnosticError, Random, SourceFile } from '@decksmith/source';
import { abc } from '../../../../test/support/abc.ts';
import { run } from '../../../../test/support/command.ts';
import { file, folder, lines } from '../../../../test/support/files.ts';
import { expectAtMark, unmarked } from '../../../../test/support/marks.ts';
import { root } from '../../../../test/support/needs.ts';

export const netlistFixture = (name) => join(root, 'fixtures/netlists', name);

/** Reads text or bytes in the format that the name says. */
export function imported(name, contents, options = {}) {
  const bytes = typeof contents === 'string' ? new TextEncoder().encode(contents) : contents;
  const source = new SourceFile(name, decode(bytes));
  return importNetlist(importFormatOf(source), source, bytes, options);
}

export const networkIn = (name, contents, options = {}) => imported(name, contents, options).network;
export const networkAt = (path, options = {}) => networkIn(basename(path), readFileSync(path), options);

export function errorsOf(name, contents, options = {}) {
  try {
    imported(name, contents, options);
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    return error.diagnostics.map((one) => ({ ...one, ...one.span.file.position(one.span.start) }));
  }
  throw new Error('the file was not refused');
}

/** A test for each row of a code, what the message or the hint says, and a text with `§` at the fault. */
export function testRefusals(name, rows, options = {}) {
  test.each(rows)('%s: %s', (code, words, text) => {
    const errors = errorsOf(name, unmarked(text), options);
    expectAtMark(errors, text, code, false);
    expect(`${errors[0].message}; ${errors[0].hint}`).toContain(words);
  });
}

/** `A[3:0]` or `T`. */
export const portsText = (ports) =>
  ports.map(({ name, shape: [range] }) => (range ? `${name}[${range.left}:${range.right}]` : name)).join(' ');

export const flopsText = ({ flops }) =>
  flops
    .map((flop) => `${flatBitName(flop.register, flop.offset)}=${flop.uninitialized ? 'x' : +flop.initial}`)
    .join(' ');

export const designOf = (network) => networkAsDesign(network, new SourceFile('', '').span(0));

/** The outputs in each cycle, for rows of inputs in the order of the ports. A reset comes last, and only at the edge. */
export function outputsOf(network, rows) {
  const design = designOf(network);
  const simulator = new Simulator(design);
  const { inputs, reset } = network.shell;
  return rows.map((row) => {
    inputs.forEach((_, id) => simulator.put(id, BigInt(row[id])));
    if (reset) simulator.put(inputs.length, BigInt(!!reset.activeLow));
    const values = design.outputs.map(({ value }) => simulator.get(value));
    if (reset && row[inputs.length]) simulator.put(inputs.length, BigInt(!reset.activeLow));
    simulator.step();
    return values;
  });
}

/** The first output for each combination of single-bit inputs, the first of which changes most slowly. */
export function truthOf(network) {
  const count = network.shell.inputs.length;
  const rows = Array.from({ length: 2 ** count }, (_, row) => [...row.toString(2).padStart(count, '0')]);
  return outputsOf(network, rows)
    .map(([first]) => first)
    .join('');
}

export function randomRows({ inputs }, cycles) {
  const random = new Random(7);
  return Array.from({ length: cycles }, (_, cycle) => [
    ...inputs.map(({ bits }) => random.bits(bits.length)),
    cycle % 23 === 0,
  ]);
}

/** Icarus runs the source on random inputs. Each network must agree with it wherever it gives 0 or 1. */
export function expectAsInIcarus(networks, sources, cycles = 200) {
  const { shell } = networks[0];
  const { name, inputs, outputs, clockName, reset } = shell;
  const rows = randomRows(shell, cycles);
  const pins = [
    ...inputs.map((port, at) => [port.name, `i${at}`]),
    ...outputs.map((port, at) => [port.name, `o${at}`]),
    ...(clockName ? [[clockName, 'clock']] : []),
    ...(reset ? [[reset.name, reset.activeLow ? '!reset' : 'reset']] : []),
  ];
  const cycle = (row) => `${inputs.map((_, at) => `i${at} = ${row[at]};`).join(' ')} cycle(${+row.at(-1)});`;
  const bench = `\`timescale 1ns / 1ps
  module bench;
    reg clock = 0, reset = 0;
    ${inputs.map(({ bits }, at) => `reg [${bits.length - 1}:0] i${at};`).join('\n')}
    ${outputs.map(({ bits }, at) => `wire [${bits.length - 1}:0] o${at};`).join('\n')}
    ${name} dut (${pins.map(([pin, net]) => `.\\${pin} (${net})`).join()});
    task cycle(input resets); begin
      #10 $display("${outputs.map(() => '%b').join(' ')}", ${outputs.map((_, at) => `o${at}`).join()});
      reset = resets; #10 clock = 1; #10 clock = 0; reset = 0;
    end endtask
    initial begin ${rows.map(cycle).join('\n')} end
  endmodule`;
  const program = join(folder(), 'bench.vvp');
  run('iverilog', ['-o', program, '-s', 'bench', file('bench.v', bench), ...sources]);
  const expected = lines(run('vvp', ['-n', program], { maxBuffer: 2 ** 26 })).map((line) => line.split(' '));
  expect(expected.join().replace(/[^x]/g, '').length).toBeLessThan(expected.join().length / 10);

  for (const network of networks) {
    expect(portsText(network.shell.inputs)).toBe(portsText(inputs));
    const wrong = outputsOf(network, rows).flatMap((values, time) =>
      values.flatMap((value, at) => {
        const [digits, wanted] = [value.toString(2).padStart(outputs[at].bits.length, '0'), expected[time][at]];
        const agrees = [...wanted].every((digit, bit) => digit === 'x' || digit === digits[bit]);
        return agrees ? [] : `${outputs[at].name} in cycle ${time} is ${digits}, not ${wanted}`;
      }),
    );
    expect(wrong.slice(0, 5)).toEqual([]);
  }
}

/** ABC reads each file itself, and proves it equal to the network, with the ports matched by name. */
export function expectAsInAbc(pairs, prelude = '') {
  const commands = pairs.map(([path, network]) => {
    const ours = file('ours.aig', writeAiger(network, 'binary'));
    return `${network.shell.flops.length ? 'dsec' : 'cec'} ${path} ${ours}`;
  });
  const output = abc(prelude + commands.join('; '), folder());
  expect(output.match(/Networks are equivalent/g)).toHaveLength(pairs.length);
}
