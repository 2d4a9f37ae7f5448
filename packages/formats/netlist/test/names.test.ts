import { join } from 'node:path';
import { UsageError } from '@decksmith/source';
import { abc } from '../../../../test/support/abc.ts';
import { run } from '../../../../test/support/command.ts';
import { lines, read } from '../../../../test/support/files.ts';
import { describeWith } from '../../../../test/support/needs.ts';
import * as write from '../src/index.ts';
import { readEdif } from './edif-reader.ts';
import { folderOf, yosys } from './judges.ts';
import { Builder, latches, mapPlainly, nested, network, networkOfDeck, port, zoo } from './netlists.ts';

const viaNetlist = (writer) => (logic) => writer(write.networkAsNetlist(logic));
const WRITERS = {
  Verilog: write.writeLogicVerilog,
  BLIF: write.writeLogicBlif,
  bench: write.writeBench,
  AIGER: (logic) => write.writeAiger(logic, 'ascii'),
  EDIF: viaNetlist(write.writeEdif),
  'Yosys JSON': viaNetlist(write.writeYosysJson),
  DOT: viaNetlist(write.writeDot),
};

/** The formats that refuse a network, each with a message that names the format. */
const refusing = (logic) =>
  Object.keys(WRITERS).filter((format) => {
    try {
      WRITERS[format](logic);
      return false;
    } catch (error) {
      expect([error instanceof UsageError, error.message]).toEqual([true, expect.stringContaining(format)]);
      return true;
    }
  });

const withInputs = (names) => network(names, (aig, ...inputs) => ({ outputs: [port('y', aig.all('and', inputs))] }));
const ODD = ['1', 'a[0]', 'a.b', 'clk', 'module', '__proto__', 'x', 'X', 'q"', '$p', '&r', '50%', 'y_n1', 'y_g'];

describe('the names of ports', () => {
  test.each([
    ['a b', ['Verilog', 'BLIF', 'bench']],
    ['a#', ['BLIF', 'bench']],
    ['a(1)', ['bench']],
    ['a\\', ['BLIF']],
    ['`a', ['Verilog']],
    ['é', ['Verilog']],
    ['a\nb', ['Verilog', 'BLIF', 'bench', 'AIGER']],
  ])('%j is refused by %j', (name, formats) => expect(refusing(withInputs([name]))).toEqual(formats));

  test('EDIF holds any text, and names that differ only in case', () => {
    const names = [...ODD, 'a b', 'é', '(', 'w'.repeat(300)];
    expect(readEdif(WRITERS.EDIF(withInputs(names))).top.ports.map(({ name }) => name)).toEqual([...names, 'y']);
  });

  test('two different signals of one name fit only where signals have numbers', () => {
    const logic = network(['a'], (_, a) => ({ outputs: [port('a', a ^ 1)] }));
    expect(refusing(logic)).toEqual(['Verilog', 'BLIF', 'bench', 'EDIF', 'Yosys JSON']);
  });

  test('a bit of a vector and a port named like it fit only where there are vectors', () => {
    expect(refusing(network(['a[1]'], (_, a) => ({ outputs: [port('a', [a ^ 1])] })))).toEqual(['BLIF', 'bench']);
  });

  test('formats without an asynchronous reset refuse one', () => {
    expect(refusing(latches({ style: 'async' }))).toEqual(['BLIF', 'bench', 'AIGER']);
  });
});

describeWith(['yosys', 'berkeley-abc', 'iverilog', 'dot'], 'outside tools', () => {
  test('find the ports under their own names', () => {
    const logic = withInputs(ODD);
    const place = folderOf({
      'm.v': WRITERS.Verilog(logic),
      'm.json': WRITERS['Yosys JSON'](logic),
      'm.blif': WRITERS.BLIF(logic),
      'm.bench': WRITERS.bench(logic),
      'm.aig': write.writeAiger(logic, 'binary'),
    });
    run('iverilog', ['-o', 'm.vvp', 'm.v'], { cwd: place });
    yosys('read_verilog m.v; write_rtlil v.il; design -reset; read_json m.json; write_rtlil json.il', place);
    for (const name of ['v.il', 'json.il']) {
      const inputs = [...read(join(place, name)).matchAll(/wire input (\d+) \\(.*)/g)].sort((a, b) => a[1] - b[1]);
      expect(inputs.map((match) => match[2])).toEqual(ODD);
    }
    for (const name of ['m.blif', 'm.bench', 'm.aig'])
      expect(abc(`read ${name}; print_io`, place)).toContain(ODD.map((input, at) => `${at}=${input}`).join(' '));
  });

  test('read an input that is also an output, and a repeated output, before and after mapping', () => {
    const logic = network(['a', 'b'], (aig, a, b) => ({
      outputs: [port('a', a), port('y', aig.and(a, b)), port('y', aig.and(a, b))],
    }));
    const [verilog, blif] = [
      write.writeStructural(mapPlainly(logic), { cellModels: true, memoryModels: true }),
      write.writeBlif(mapPlainly(logic)),
    ];
    expect(refusing(logic)).toEqual([]);
    for (const text of [verilog, WRITERS.Verilog(logic)])
      expect(text).toContain('(\n  inout wire a,\n  input wire b,\n  output wire y\n);');
    for (const text of [blif, WRITERS.BLIF(logic)]) expect(text).toContain('.inputs a b\n.outputs a y\n');
    expect(WRITERS.AIGER(logic)).toBe('aag 3 2 0 3 1\n2\n4\n2\n6\n6\n6 4 2\ni0 a\ni1 b\no0 a\no1 y\no2 y\nc\nm\n');
    const place = folderOf({ 'm.v': verilog, 'm.blif': WRITERS.BLIF(logic), 'm.bench': WRITERS.bench(logic) });
    yosys('read_verilog m.v; hierarchy -check -top m', place);
    expect(abc('cec m.blif m.bench', place)).toContain('Networks are equivalent');
  });

  test('ABC reads constants, and inner names that start like the words of bench', () => {
    const logic = network(['a', 'b'], (aig, a, b) => ({
      outputs: [port('low', 0), port('high', 1), port('y', aig.xor(a, b))],
    }));
    logic.labels.set(2 * 3, { terminal: { name: 'INPUT', shape: [] }, offset: 0 });
    const place = folderOf({
      'm.blif': WRITERS.BLIF(logic),
      'm.bench': WRITERS.bench(logic),
      'm.aig': write.writeAiger(logic, 'binary'),
    });
    expect(WRITERS.BLIF(logic)).toContain(' INPUT\n');
    expect(abc('cec m.blif m.bench; cec m.blif m.aig', place).match(/Networks are equivalent/g)).toHaveLength(2);
  });

  test('dot draws names as they are, and each module once', () => {
    const draw = (graph) => JSON.parse(run('dot', ['-Tjson'], { input: graph }));
    const texts = ({ objects }) => objects.flatMap((node) => node._ldraw_.flatMap(({ text }) => text ?? []));
    const names = [...ODD, 'a\\N', '&lt;', 'a b'];
    expect(texts(draw(WRITERS.DOT(withInputs(names))))).toEqual(expect.arrayContaining(names));
    const { objects, edges } = draw(write.writeDot(nested(true)));
    expect(objects.filter(({ nodes }) => nodes).map(({ label }) => label)).toEqual(['TOP', 'PAIR', 'STAGE']);
    expect(edges.filter(({ taillabel }) => taillabel === 'QN')).toMatchObject([
      { label: 'HELD_bar', headlabel: 'write_data0' },
    ]);
  });
});

describe('other names', () => {
  const rowsOf = (netlist) => lines(write.writeNameMap(netlist));

  test('a net is named after the nearest thing that it feeds, and its cell after it', () => {
    const b = new Builder();
    const [x, q] = b.nets(2);
    const shared = b.gate('INV', x);
    b.flipFlop('DFF', { D: b.gate('INV', b.gate('INV', shared)) }, { register: port('A', [0, 0, 0]), output: q });
    const netlist = b.finish('S', { X: x }, { '=Y': b.gate('AND2', shared, q) });
    expect(rowsOf(netlist)).toEqual([
      'module,net,relation,signal,file,line',
      ...['S,clk,is,clk,,', 'S,X,is,X,,', 'S,A_3,is,A(3),,', "S,_Y_n1,feeds,'=Y,,"],
      ...['S,A_3_n2,feeds,A(3),,', 'S,A_3_n1,feeds,A(3),,', "S,'=Y,is,'=Y,,"],
    ]);
    expect(write.writeStructural(netlist, { cellModels: false, memoryModels: false })).toContain(
      'INV A_3_g1 (.A(A_3_n2), .Y(A_3_n1));',
    );
  });

  test('the map gives lines of the deck, and every format has its names', () => {
    const netlist = mapPlainly(networkOfDeck('gcd', 'sync'));
    const rows = rowsOf(netlist).slice(1);
    expect(rows).toEqual(expect.arrayContaining(['GCD,X[8],is,X(8),gcd.ddl,4', 'GCD,A_3_n1,feeds,A(3),gcd.ddl,5']));
    const names = rows.map((row) => row.split(',')[1]);
    expect(new Set(names).size).toBe(netlist.netCount);
    const writers = [write.writeBlif, write.writeEdif, write.writeYosysJson, write.writeDot];
    for (const text of [
      ...writers.map((writer) => writer(netlist)),
      write.writeStructural(netlist, { cellModels: false, memoryModels: false }),
    ]) {
      const words = new Set(text.match(/\w+/g));
      expect(names.filter((name) => !name.includes('[') && !words.has(name))).toEqual([]);
    }
  });

  test('a module gives way to a cell of its name, and the top module cannot', () => {
    const netlist = nested();
    const boxes = netlist.boxes.map((box) => (box.type === 'PAIR' ? { ...box, type: 'INV' } : box));
    expect(write.writeStructural({ ...netlist, boxes }, { cellModels: false, memoryModels: false })).toMatch(
      /INV_2 BOTH[^]*\n {2}INV Z_g /,
    );
    const namesake = { ...zoo(false), shell: { ...zoo(false).shell, name: 'INV' } };
    expect(write.writeStructural(namesake, { cellModels: true, memoryModels: true })).toContain('module INV_2 (');
    expect(() => write.writeStructural(namesake, { cellModels: false, memoryModels: false })).toThrow('both named INV');
  });

  test('a chain of 25,000 levels is written, without the logic that nothing reads', () => {
    const logic = network(['a', 'b', 'c'], (aig, ...inputs) => {
      let last = inputs[0];
      for (let level = 1; level <= 25_000; level++) last = aig.and(last ^ 1, inputs[level % 3]);
      aig.and(last, inputs[0] ^ 1);
      return { outputs: [port('y', last)] };
    });
    expect(WRITERS.AIGER(logic)).toMatch(/^aag 25003 3 0 1 25000\n/);
    expect(WRITERS.Verilog(logic)).toContain('assign y_n24999 = b & ~a;');
  });
});
