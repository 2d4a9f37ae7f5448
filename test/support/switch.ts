/** Circuits for the tests of the switch level, and Icarus as their judge. */
import { join } from 'node:path';
import { readDesign, simulate } from '@decksmith/pipeline';
import { run } from './command.ts';
import { source } from './decks.ts';
import { file, folder, lines } from './files.ts';

export const bolt = (text, options = {}) => readDesign(source(text, 'deck.bolt'), { from: 'bolt', ...options });
export const cmos = (text, options = {}) => readDesign(source(text, 'term.cmos'), { from: 'cmos', ...options });

/** Rows are strings with a letter for each column, such as `01X`. */
export function levelsOf(design, inputs, rows, watch = undefined) {
  const stimulus = source([inputs, ...rows.map((row) => [...row])].join('\n'), 'in.csv');
  const [trace] = simulate(design, { stimulus, watch });
  return {
    rows: trace.rows.map(({ values }) => values.map((value) => '01X'[value]).join('')),
    warnings: trace.warnings,
  };
}

/** Runs several modules at once, each on its own rows, and returns the rows of each. */
export function levelsInIcarus(cases) {
  const benches = cases.map(({ name, inputs, outputs, rows }, at) => {
    const drive = (row) => `given = ${inputs.length}'b${row}; #1 $display("${at} %b", {${outputs}});`;
    return `module bench${at};
      reg [${inputs.length - 1}:0] given;
      wire ${[...inputs, ...outputs]};
      assign {${inputs}} = given;
      ${name} dut (${[...inputs, ...outputs].map((port) => `.${port}(${port})`)});
      initial begin ${rows.map(drive).join('\n')} end
    endmodule\n`;
  });
  const end = `module ending; initial #${1 + Math.max(...cases.map(({ rows }) => rows.length))} $finish; endmodule\n`;
  const program = join(folder(), 'bench.vvp');
  run('iverilog', ['-o', program, file('all.v', [...cases.map(({ verilog }) => verilog), ...benches, end].join(''))]);
  const printed = lines(run('vvp', ['-n', program]).toUpperCase()).map((line) => line.split(' '));
  return cases.map((_, at) => printed.filter(([index]) => index === `${at}`).map(([, row]) => row));
}

const STRENGTHS = ['AA', 'AA', 'RR', 'RA', 'AR', 'FA'];

/**
 * A module with loops, shared nodes and floating ones, which are all outputs.
 * @param isTame The gates of transistors are on the inputs or on logic of those, so they have no X of their own.
 */
export function randomModule(random, name, isTame) {
  const tame = ['NA .INVR A;', 'K .NAND NA B;', 'L .XOR K C;'];
  const inputs = ['A', 'B', 'C'];
  const outputs = Array.from({ length: 3 + random.below(5) }, (_, at) => `N${at}`);
  const parts = outputs.flatMap((node, at) => {
    const earlier = () => random.pick([...inputs, ...(random.chance(0.15) ? outputs : outputs.slice(0, at))]);
    const transistor = () => {
      const drain = random.pick([...inputs, 'VDD', 'VSS', 'VDD', 'VSS', ...outputs.slice(0, at)]);
      const control = isTame ? random.pick([...inputs, 'NA', 'K', 'L']) : earlier();
      return `${node} .${random.pick(['N', 'P'])}TRAN ${control} ${drain};`;
    };
    const gate = () => {
      const type = random.pick(['INVR', 'INVR', 'BUF', 'NAND', 'NOR', 'AND', 'OR', 'XOR', 'XNOR']);
      const operands = type === 'INVR' || type === 'BUF' ? earlier() : `${earlier()} ${earlier()}`;
      return `${node} .${type} ${operands} (STR='${random.pick(STRENGTHS)}');`;
    };
    return Array.from({ length: 1 + random.below(2) }, () => (random.chance(0.6) ? transistor() : gate()));
  });
  return {
    name,
    inputs,
    outputs,
    text: `MODULE ${outputs.join(' ')} .${name} A B C; BEGIN\n${[...tame, ...parts].join('\n')}\nEND;`,
  };
}

/** A term of these devices, as one chain of Joins. */
export function termOf(devices, hidden = []) {
  const heads = [...hidden.map((wire) => `Hide ${wire} (`), ...devices.slice(0, -1).map((one) => `Join (${one}) (`)];
  return `${heads.join('\n')}${devices.at(-1)}${')'.repeat(heads.length)}`;
}

/** A ripple adder of static NAND gates, with the wires a0, b0 and s0 up, and cin and cout. */
export function rippleAdder(width) {
  const [devices, hidden] = [
    ['Pwr p', 'Gnd g'],
    ['p', 'g'],
  ];
  const fresh = () => hidden[hidden.push(`w${hidden.length}`) - 1];
  const nand = (a, b, y = fresh()) => {
    const middle = fresh();
    devices.push(`Ptran ${a} p ${y}`, `Ptran ${b} p ${y}`, `Ntran ${a} ${y} ${middle}`, `Ntran ${b} ${middle} g`);
    return y;
  };
  const half = (a, b, sum) => {
    const both = nand(a, b);
    return [nand(nand(a, both), nand(b, both), sum), both];
  };
  let carry = 'cin';
  for (let bit = 0; bit < width; bit++) {
    const [either, first] = half(`a${bit}`, `b${bit}`, undefined);
    carry = nand(first, half(either, carry, `s${bit}`)[1], bit === width - 1 ? 'cout' : undefined);
  }
  return { devices, hidden };
}
