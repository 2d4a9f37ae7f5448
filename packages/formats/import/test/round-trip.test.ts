import { join } from 'node:path';
import { bitBlast } from '@decksmith/bitblast';
import { mapToCells } from '@decksmith/cells';
import { cadatLibrary, readLibrary } from '@decksmith/format-library';
import {
  networkAsNetlist,
  writeAiger,
  writeBench,
  writeBlif,
  writeLogicBlif,
  writeLogicVerilog,
  writeStructural,
  writeYosysJson,
} from '@decksmith/format-netlist';
import { readDeck } from '@decksmith/parser-ddl';
import { SourceFile } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { read } from '../../../../test/support/files.ts';
import { fixture, root } from '../../../../test/support/needs.ts';
import { errorsOf, flopsText, networkIn, outputsOf, portsText, randomRows } from './support.ts';

const sourceAt = (path) => new SourceFile(path, read(path));
const networkOf = (deck, options) =>
  bitBlast(translate(readDeck(sourceAt(fixture(`${deck}.ddl`)), {}).design).output, options).output;
const LIBRARIES = { cadat: cadatLibrary(), liberty: readLibrary(sourceAt(join(root, 'fixtures/lib/sample.lib'))) };

function expectSame(original, copy) {
  const outline = ({ inputs, outputs, reset, flops }) => [
    portsText(inputs),
    portsText(outputs),
    reset?.style,
    flops.length,
  ];
  expect(outline(copy.shell)).toEqual(outline(original.shell));
  const rows = randomRows(original.shell, 60);
  expect(outputsOf(copy, rows)).toEqual(outputsOf(original, rows));
}

describe.each(['gcd', 'timer', 'operators'])('%s', (deck) => {
  test('as logic', () => {
    const network = networkOf(deck, { reset: 'none', memory: 'flops' });
    const files = {
      'a.aag': writeAiger(network, 'ascii'),
      'a.aig': writeAiger(network, 'binary'),
      'a.bench': writeBench(network),
      'a.blif': writeLogicBlif(network),
      'a.v': writeLogicVerilog(network),
      'a.json': writeYosysJson(networkAsNetlist(network)),
    };
    for (const [name, contents] of Object.entries(files)) expectSame(network, networkIn(name, contents));
  });

  describe.each(Object.entries(LIBRARIES))('on %s', (_, library) => {
    test.each(['none', 'async'])('with the reset %s', (reset) => {
      const network = networkOf(deck, { reset, memory: 'flops' });
      const netlist = mapToCells(network, library).output;
      expectSame(network, networkIn('a.v', writeStructural(netlist, { cellModels: true, memoryModels: true })));
      expectSame(
        network,
        networkIn('a.v', writeStructural(netlist, { cellModels: false, memoryModels: false }), { library }),
      );
      expectSame(network, networkIn('a.json', writeYosysJson(netlist)));
      if (reset === 'none') expectSame(network, networkIn('a.blif', writeBlif(netlist), { library }));
    });
  });
});

test("a library's flip-flop with a preset and an inverted output, on a gated clock", () => {
  const library = LIBRARIES.liberty;
  const cell = (name) => [...library.cells, ...library.flipFlops].find((one) => one.name === name);
  const [clock, rst, idle, d, gated, rstBar, q, r, y] = Array(9).keys();
  const port = (name, net) => ({ name, shape: [], bits: [net] });
  const flop = (name, facility, output, next, more) => ({
    register: port(name, output),
    offset: 0,
    facility,
    output,
    next,
    ...more,
  });
  const netlist = {
    library,
    clock,
    netCount: 9,
    shell: {
      name: 'pair',
      clocked: true,
      reset: { style: 'async', signal: rst },
      inputs: [port('idle', idle), port('d', d)],
      outputs: [port('y', y)],
      flops: [flop('q', 0, q, d, { initial: true }), flop('r', 1, r, q, { initial: false, unreset: true })],
      memories: [],
    },
    instances: [
      { cell: cell('OR2'), inputs: [clock, idle], output: gated },
      { cell: cell('INV'), inputs: [rst], output: rstBar },
    ],
    flipFlops: [
      { cell: cell('DFFS'), clock: gated, inputs: cell('DFFS').inputs.map((pin) => (pin === 'D' ? d : rstBar)) },
      { cell: cell('DFFQN'), clock, inputs: [q], inverted: y },
    ],
    boxes: [],
    labels: new Map(),
  };
  for (const copy of [
    networkIn('a.v', writeStructural(netlist, { cellModels: true, memoryModels: true })),
    networkIn('a.v', writeStructural(netlist, { cellModels: false, memoryModels: false }), { library }),
    networkIn('a.json', writeYosysJson(netlist)),
  ]) {
    expect(flopsText(copy.shell)).toBe('q=1 r=0');
    expect(copy.shell).toMatchObject({ clockName: 'clk', reset: { name: 'rst', activeLow: false } });
    expect(copy.shell.flops).toMatchObject([{ enable: copy.shell.inputs[0].bits[0] ^ 1 }, { unreset: true }]);
    const rows = ['100', '000', '110', '101', '100', '100'].map((row) => Array.from(row, Number));
    expect(outputsOf(copy, rows).join('')).toBe('100110');
  }
});

describe('a memory', () => {
  const original = networkOf('computer', { reset: 'async' });
  const [memory] = original.shell.memories;
  const { readPorts, writePorts } = memory;
  const variants = {
    'as it is': memory,
    'with contents, and fewer words than addresses': { ...memory, words: 5, contents: new Map([[3, 77n]]) },
    'with more words than addresses, and ports that meet': {
      ...memory,
      words: 4 * memory.words,
      writePorts: [...writePorts, { ...writePorts[0], data: readPorts[0].data }],
    },
  };
  const withMemory = (one) => ({ ...original, shell: { ...original.shell, memories: [one] } });

  test.each(Object.entries(variants))('comes back %s', (_, variant) => {
    const network = withMemory(variant);
    const { name, words, width, contents } = variant;
    for (const copy of [
      networkIn('a.v', writeLogicVerilog(network)),
      networkIn('a.json', writeYosysJson(networkAsNetlist(network))),
    ]) {
      expect(copy.shell.memories).toMatchObject([{ name, words, width, contents }]);
      expect(copy.shell.memories[0].writePorts).toHaveLength(variant.writePorts.length);
      expectSame(network, copy);
    }
  });

  test('whose model was edited is refused', () => {
    const edited = writeLogicVerilog(original).replace('<= write_data0', '<= ~write_data0');
    expect(errorsOf('a.v', edited)).toMatchObject([{ code: 'unsupported' }]);
  });
});
