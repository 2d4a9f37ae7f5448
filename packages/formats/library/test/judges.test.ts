/** Other tools read the same libraries. */
import { writeGenlib } from '@decksmith/format-library';
import { foldFormula } from '@decksmith/logic';
import { Random } from '@decksmith/source';
import { abc } from '../../../../test/support/abc.ts';
import { run } from '../../../../test/support/command.ts';
import { file, folder, read } from '../../../../test/support/files.ts';
import { describeWith, OSU018 } from '../../../../test/support/needs.ts';
import { gate, liberty, libraryOf, named, namesOf, SAMPLE } from './support.ts';

/** A cell as we understand it, in Verilog. */
function model({ name, inputs, output, formula, clock, inverted, next, clear, preset }) {
  const text = (logic) =>
    foldFormula(logic, {
      pin: (pin) => inputs[pin] ?? output,
      constant: (value) => `1'b${+value}`,
      not: (operand) => `(~${operand})`,
      gate: (op, operands) => `(${operands.join({ and: '&', or: '|', xor: '^' }[op])})`,
    });
  const ports = [...inputs, ...(clock ? [clock] : [])].map((pin) => `input ${pin}`);
  const head = `module our_${name}(${[...ports, `output reg ${output}`, ...(inverted ? [`output ${inverted}`] : [])]});`;
  if (formula) return `${head} wire value = ${text(formula)}; always @* ${output} = value; endmodule`;
  const forces = [clear, preset].flatMap((when, value) => (when ? [{ wire: `to${value}`, when, value }] : []));
  return `${head} ${forces.map(({ wire, when }) => `wire ${wire} = ${text(when)};`).join(' ')}
    always @(${[clock, ...forces.map(({ wire }) => wire)].map((wire) => `posedge ${wire}`)})
      ${forces.map(({ wire, value }) => `if (${wire}) ${output} <= ${value}; else `).join('')} ${output} <= ${text(next)};
    ${inverted ? `assign ${inverted} = ~${output};` : ''} endmodule`;
}

function expectYosysToAgree(path, count) {
  const { cells, flipFlops } = libraryOf(read(path));
  const all = [...cells, ...flipFlops];
  const script = [
    `read_liberty -ignore_miss_func ${path}`,
    `read_verilog ${file('ours.v', all.map(model).join('\n'))}`,
    'proc; clk2fflogic',
    ...all.map(
      ({ name }) =>
        `miter -equiv -flatten ${name} our_${name} m_${name}; sat -seq 6 -set-init-zero -prove trigger 0 m_${name}`,
    ),
  ];
  const verdicts = run('yosys', ['-s', file('judge.ys', script.join('\n'))]).match(/(?<=model found: )\w+/g);
  expect(all.map(({ name }, index) => `${name} ${verdicts[index]}`)).toEqual(all.map(({ name }) => `${name} SUCCESS`));
  expect(all).toHaveLength(count);
}

/** Our estimate for a chain of cells, each driving the first pin of the next, over OpenSTA's. */
function delayRatio(path, names) {
  const { cells } = libraryOf(read(path));
  const chain = names.map((name) => named(cells, name));
  const ours = chain.reduce(
    (sum, { timing: [{ delay, slope }] }, at) => sum + delay + slope * (chain[at + 1]?.timing[0].load ?? 0),
    0,
  );
  const instances = chain.map(({ name, inputs, output }, at) => {
    const pins = inputs.map((pin, index) => `.${pin}(${index ? 'side' : `n${at}`})`);
    return `${name} u${at} (${pins}, .${output}(n${at + 1}));`;
  });
  const end = `n${chain.length}`;
  const verilog = `module top (n0, side, ${end}); input n0, side; output ${end};\n${instances.join('\n')}\nendmodule\n`;
  const script = `read_liberty ${path}\nread_verilog ${file('top.v', verilog)}\nlink_design top
    report_checks -unconstrained -from n0 -digits 4\n`;
  const report = run('sta', ['-no_init', '-no_splash', '-exit', file('judge.tcl', script)]);
  expect(report).not.toMatch(/error|warning/i);
  return ours / Number(/(\S+)\s+data arrival time/.exec(report)[1]);
}

function expectAbcToRead(text) {
  const library = libraryOf(text);
  const place = folder();
  file('ours.genlib', writeGenlib(library), place);
  abc('read_genlib ours.genlib; write_genlib theirs.genlib', place);
  const usable = library.cells.filter(({ dontUse }) => !dontUse).map(({ name }) => name);
  expect(namesOf(libraryOf(read(`${place}/theirs.genlib`)))).toEqual(expect.arrayContaining(usable));
}

describeWith(['yosys'], 'Yosys finds the same functions', () => {
  test('in the sample', () => expectYosysToAgree(SAMPLE, 25));

  test('in random text with few parentheses', () => {
    const random = new Random(1);
    const pins = [...'ABCDE'];
    const literal = (pin) => random.pick([pin, pin, `!${pin}`, `${pin}'`]);
    const cells = Array.from({ length: 40 }, (_, cell) => {
      const text = random
        .shuffled([...pins])
        .map(literal)
        .reduce((left, right) => {
          const both = left + random.pick([...' *&+|^^']) + right;
          return random.chance(0.2) ? literal(`(${both})`) : both;
        });
      return gate(`g${cell}`, pins, `"${text}"`);
    });
    expectYosysToAgree(file('random.lib', liberty(...cells)), cells.length);
  });
});

describeWith(['sta'], 'OpenSTA', () => {
  test("agrees on the sample's delays", () => {
    expect(delayRatio(SAMPLE, ['BUF', 'XOR2', 'AND2', 'MUX2'])).toBeCloseTo(1, 1);
  });
});

describeWith(['berkeley-abc'], 'ABC', () => {
  test('reads Liberty cells as genlib', () => {
    expectAbcToRead(read(SAMPLE).replace('cell (INV)', `${gate('odd', ['A'], '"A 1"')} ${gate('one', [], '"!0"')} $&`));
  });
});

describeWith(['osu018', 'yosys', 'sta', 'berkeley-abc'], 'osu018', () => {
  test('only the cells that mapping cannot use are passed over', () => {
    const kept = namesOf(libraryOf(read(OSU018)));
    const passedOver = read(OSU018)
      .match(/(?<=^cell \()\w+/gm)
      .filter((name) => !kept.includes(name));
    expect(passedOver).toEqual(['DFFNEGX1', 'FAX1', 'HAX1', 'LATCH', 'TBUFX1', 'TBUFX2']);
  });

  test('Yosys finds the same functions', () => expectYosysToAgree(OSU018, 26));

  test('ABC reads it as genlib', () => expectAbcToRead(read(OSU018)));

  test("a path through all its gates is within a quarter of OpenSTA's", () => {
    const ratio = delayRatio(
      OSU018,
      libraryOf(read(OSU018)).cells.map(({ name }) => name),
    );
    expect(Math.abs(ratio - 1)).toBeLessThan(0.25);
  });
});
