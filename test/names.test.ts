/** Awkward names go from every reader through every writer, and other tools must find the same circuit in what is written. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readCsv, SourceFile } from '@decksmith/source';
import { abc } from './support/abc.ts';
import { decksmith, run, succeed } from './support/command.ts';
import { file, folder, lines, read } from './support/files.ts';
import { hol } from './support/hol.ts';
import { runBench } from './support/icarus.ts';
import { NAMED, NAMED_CELLS, NAMED_TERM } from './support/named.ts';
import { describeWith } from './support/needs.ts';

const FORMATS = ['v', 'blif', 'edif', 'json', 'dot', 'csv', 'ml'];
const QUICK = ['--effort', 'fast', '--check-cycles', '8'];
const genlib = (cells) => cells.map(([name, formula]) => `GATE ${name} 1 ${formula}; PIN * INV 1 9 1 0 1 0\n`).join('');

const CASES = [
  ...Object.keys(NAMED).map((name) => ({ name, source: name })),
  ...Object.keys(NAMED_CELLS).map((name) => ({ name, source: 'module.pla' })),
];

const caseOf = (wanted) => CASES.find(({ name }) => name === wanted);

const made = new Map();

/** A folder with all that can be written from a case. */
function outputsOf({ name, source }) {
  if (made.has(name)) return made.get(name);
  const place = folder();
  const at = (part) => join(place, part);
  const input = file(`in/${source}`, NAMED[source], place);
  const library = name === source ? [] : ['--lib', file(`in/${name}`, genlib(NAMED_CELLS[name]), place)];
  const isWritable = name !== 'lines.json';
  const formats = FORMATS.filter((format) => isWritable || !/^(v|blif)$/.test(format));
  const bench = isWritable ? ['--testbench', at('bench.v'), '--cycles', '16'] : [];
  const outputs = formats.flatMap((format) => ['-o', at(`cells.${format}`)]);
  succeed('synth', input, ...QUICK, ...library, ...outputs, ...bench);
  succeed('convert', input, '-o', at('rtl.ml'), ...(isWritable ? ['-o', at('rtl.v')] : []));
  return made.set(name, { at, input, library }).get(name);
}

const WRITABLE = CASES.filter(({ name }) => name !== 'lines.json');
const all = (part, cases = CASES) => cases.map((one) => outputsOf(one).at(part));
const rowsOf = (text) => Array.from(readCsv(new SourceFile('', text)), (row) => row.length);

test.each(CASES)('$name keeps its shape in every file, and in both simulators', (one) => {
  const { at, input, library } = outputsOf(one);
  succeed('verify', input, at('cells.json'), ...library);

  const [trace, compiled] = ['reference', one.name.endsWith('bolt') ? 'auto' : 'compiled'].map((engine) =>
    succeed('sim', input, '--cycles', '3', '--engine', engine, '--vcd', at('run.vcd')),
  );
  expect(compiled).toBe(trace);
  for (const text of [trace, read(at('cells.csv'))]) expect(new Set(rowsOf(text)).size).toBe(1);
  const header = lines(read(at('run.vcd')).split('$enddefinitions')[0]);
  expect(header.filter((line) => !/^\$\w+ (?:(?!\$)\S+ )*\$end$/.test(line))).toEqual([]);

  // Outside its strings, EDIF has only identifiers and parentheses, and the first of those closes last.
  let depth = 0;
  const edif = read(at('cells.edif')).replace(/"[ !#-~]*"/g, '');
  expect(edif).toMatch(/^[\w&() \n]+$/);
  expect([...edif.trim()].filter((sign) => (depth += +(sign === '(') - +(sign === ')')) === 0)).toHaveLength(1);
});

test.each(['a.blif', 'a.bench', 'a.v'])('%s, which cannot hold a port, is refused', (name) => {
  const { at, input } = outputsOf(caseOf('lines.json'));
  expect(decksmith('optimize', input, '-o', at(name))).toMatchObject({
    status: 2,
    err: expect.stringContaining('cannot hold the name'),
  });
});

describeWith(['iverilog'], 'Icarus', () => {
  test.each(WRITABLE)('runs the netlist of $name through its test bench', (one) => {
    const { at } = outputsOf(one);
    expect(runBench(at('bench.v'), at('cells.v'))).toMatchObject({ status: 0, out: expect.stringContaining('PASS') });
  });

  test('reads a term of transistors', () => {
    const path = join(folder(), 'term.v');
    succeed('convert', file('module.cmos', NAMED_TERM), '-o', path);
    expect(runBench(path).status).toBe(0);
  });
});

describeWith(['yosys'], 'Yosys', () => {
  test('finds as many bits of ports in the RTL, the netlist and the JSON', () => {
    const readings = { 'rtl.v': 'read_verilog', 'cells.v': 'read_verilog', 'cells.json': 'read_json' };
    const script = Object.entries(readings).flatMap(([part, command]) =>
      all(part, WRITABLE).map(
        (path) => `design -reset; ${command} ${path}; hierarchy -auto-top; proc; write_json ${path}.back`,
      ),
    );
    run('yosys', ['-q', '-p', script.join('; ')]);
    const [first, ...others] = Object.keys(readings).map((part) =>
      all(`${part}.back`, WRITABLE).map((path) => {
        const { ports } = Object.values(JSON.parse(read(path)).modules).find(({ attributes }) => attributes.top);
        return Object.values(ports).flatMap(({ bits }) => bits).length;
      }),
    );
    for (const counts of others) expect(counts).toEqual(first);
  });
});

describeWith(['berkeley-abc'], 'ABC', () => {
  test('finds the logic of a BLIF file again, under the same names', () => {
    const checks = CASES.filter(({ name }) => name.endsWith('.blif')).map((one) => {
      const { at, input } = outputsOf(one);
      succeed('optimize', input, ...QUICK, '-o', at('logic.blif'));
      return `dsec ${file('source.blif', read(input))} ${at('logic.blif')}`;
    });
    expect(abc(checks.join('; ')).match(/Networks are equivalent/g)).toHaveLength(2);
  });
});

describeWith(['dot'], 'Graphviz', () => {
  test('finds one graph in each file, with no node but those that are numbered', () => {
    const plain = run('dot', ['-Tcanon', ...all('cells.dot')]);
    expect(plain.match(/^digraph /gm)).toHaveLength(CASES.length);
    expect(plain.match(/^\t\t\S+(?=\t\[)/gm).filter((node) => !/^\t\tm\d+_\d+$/.test(node))).toEqual([]);
  });
});

describeWith(['jedutil'], 'jedutil', () => {
  test.each(['module.pla', 'a b";*).blif', 'lines.json', 'a.fmsim'].map(caseOf))(
    'reads the fuses of $name, and CUPL has plain names',
    (one) => {
      const { at, input } = outputsOf(one);
      succeed('pla', input, ...QUICK, '--device', 'GAL22V10', '--out-dir', at('chip'));
      for (const name of readdirSync(at('chip'))) {
        const text = read(at(`chip/${name}`));
        if (name.endsWith('.jed'))
          expect(run('jedutil', ['-view', at(`chip/${name}`), 'GAL22V10'])).toContain('Equations');
        if (name.endsWith('.csv')) expect(new Set(rowsOf(text)).size).toBe(1);
        if (!name.endsWith('.pld')) continue;
        expect(text.replace(/\/\*.*?\*\//gs, '')).toMatch(/^[\w\s!&#=;.']+$/);
        const pins = text.match(/(?<=^PIN \d+ = !?)\w+(?=;)/gm).map((pin) => pin.toUpperCase());
        expect(new Set([...pins, 'PIN']).size).toBe(pins.length + 1);
      }
    },
  );
});

describeWith(['hol88'], 'hol88', () => {
  test.each(['a b";*).blif', 'words.genlib', 'a.fmsim'])('loads the definitions of %s', (name) => {
    const { at } = outputsOf(caseOf(name));
    expect(hol([at(name.endsWith('fmsim') ? 'rtl.ml' : 'cells.ml')], { defined: 'hd (definitions `-`)' })).toEqual({
      defined: true,
    });
  });
});
