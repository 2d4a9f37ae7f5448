/** A schematic, read back from its geometry alone, is the netlist. */
import { basename } from 'node:path';
import { drawSchematic } from '@decksmith/format-drawing';
import { viewOf } from '@decksmith/format-netlist';
import { flatBitName } from '@decksmith/ir';
import { evaluateFormula } from '@decksmith/logic';
import { readInput, synthesize } from '@decksmith/pipeline/internal';
import { Random, SourceFile, textOf } from '@decksmith/source';
import { read } from './support/files.ts';
import { describeWith, fixture, OSU018 } from './support/needs.ts';
import { functionOf, sorted, traceSheets } from './support/sheets.ts';
import { all, everything, parseSvg, titleOf } from './support/svg.ts';
import { SAMPLE_LIBRARY } from './support/synthesis.ts';

const sourceAt = (path) => new SourceFile(basename(path), read(path));

function netlistOf(file, { library, ...options } = {}) {
  const input = readInput(file, undefined, { modules: () => [sourceAt(fixture('library/stepper.ddl'))] });
  return synthesize(input, { effort: 'fast', check: false, library: library && sourceAt(library), ...options }).netlist;
}

function expectFaithful(netlist, sheetSize?) {
  const view = viewOf(netlist);
  const sheets = drawSchematic(view, { sheetSize });
  for (const { name, parts, ports, names } of view.modules.values()) {
    const nets = names.map(() => []);
    for (const { name, type, nets: pins } of parts)
      pins.forEach((bits, pin) =>
        bits.forEach((net, at) => nets[net].push(`${name} (${type.name}) ${flatBitName(type.pins[pin], at)}`)),
      );
    for (const port of ports) port.bits.forEach((net, at) => nets[net].push(`name ${flatBitName(port, at)}`));
    const { sets, faults } = traceSheets(sheets.filter(({ module }) => module === name).map(({ svg }) => svg));
    expect(faults).toEqual([]);
    // An input that nothing reads need not be shown.
    const hasPin = (set) => set.includes('(');
    expect(sets.filter(hasPin)).toEqual(sorted(nets).filter(hasPin));
  }
  return sheets;
}

function expectTrueShapes(parts, cells) {
  for (const part of parts) {
    const cell = cells.find(({ name }) => titleOf(part)[0].endsWith(`(${name})`));
    const drawn = functionOf(part);
    const rows = Array.from({ length: 2 ** cell.inputs.length }, (_, row) => row);
    const pinsIn = (row) => Object.fromEntries(cell.inputs.map((name, pin) => [name, (row >> pin) & 1]));
    expect([cell.name, rows.map((row) => drawn?.(pinsIn(row))).join('')]).toEqual([
      cell.name,
      rows.map((row) => evaluateFormula(cell.formula, (pin) => row >> pin) & 1).join(''),
    ]);
  }
}

/** Cells on random nets, as no mapper would leave them. */
function randomNetlist(cells, count, random) {
  const bit = (name, net) => ({ name, shape: [], bits: [net] });
  const instances = Array.from({ length: count }, (_, at) => {
    const cell = cells[at % cells.length];
    return { cell, inputs: cell.inputs.map(() => random.below(at + 4)), output: at + 4 };
  });
  const inputs = [0, 1, 2, 3].map((net) => bit(`in${net}`, net));
  const outputs = instances.slice(-3).map(({ output }) => bit(`out${output}`, output));
  const shell = { name: 'random', inputs, outputs, clocked: false, flops: [], memories: [] };
  return { shell, library: { cells }, netCount: count + 4, instances, flipFlops: [], boxes: [], labels: new Map() };
}

const cellOf = (name, count, formula) => ({ name, inputs: [...'ABCDEFGH'.slice(0, count)], output: 'Y', formula });

/** A random tree of gates, written as the sum of its minterms, so that the formula shows nothing of it. */
function disguisedCell(name, random) {
  let count = 0;
  const tree = (depth) => {
    const flip = random.below(2);
    if (depth === 0 || count >= 4)
      return (
        (pin) => (row) =>
          ((row >> pin) & 1) ^ flip
      )(count++);
    const [kind, a, b] = [random.below(4), tree(depth - 1), tree(random.below(depth))];
    const c = kind === 3 ? tree(0) : undefined;
    return (row) => [a(row) & b(row), a(row) | b(row), a(row) ^ b(row), c?.(row) ? a(row) : b(row)][kind] ^ flip;
  };
  const value = tree(1 + random.below(2));
  const literal = (row, pin) => ((row >> pin) & 1 ? { op: 'pin', pin } : { op: 'not', operand: { op: 'pin', pin } });
  const rows = Array.from({ length: 2 ** count }, (_, row) => row).filter(value);
  const operands = rows.map((row) => ({
    op: 'and',
    operands: Array.from({ length: count }, (_, pin) => literal(row, pin)),
  }));
  return cellOf(name, count, { op: 'or', operands });
}

const partsOf = (sheets, kind) => sheets.flatMap(({ svg }) => all(parseSvg(svg), kind));

test.each([
  ['gcd.ddl', {}],
  ['computer.ddl', { library: SAMPLE_LIBRARY, reset: 'async', outputBuffers: false }],
  ['modules.ddl', { modular: true }],
  ['counter.ddl', { clocking: 'gated' }],
  ['../ahpl/race.ahpl', {}],
  ['../netlists/tally.blif', {}],
])('the wires of %s are its nets', (name, options) => {
  const netlist = netlistOf(sourceAt(fixture(name)), options);
  expect(expectFaithful(netlist).length).toBeGreaterThan(0);
});

test.each([1, 2, 3, 4, 5, 6])('random cells on random nets keep their functions and their wires: seed %i', (seed) => {
  const random = new Random(seed);
  const cells = Array.from({ length: 12 }, (_, at) => disguisedCell(`NAND2_${at}`, random));
  const sheets = expectFaithful(randomNetlist(cells, 24, random), [1, 9, 60][seed % 3]);
  expect(partsOf(sheets, 'cell')).toHaveLength(24);
  expectTrueShapes(partsOf(sheets, 'cell'), cells);
});

function expectLibraryDrawn(library, boxes) {
  const cells = netlistOf(sourceAt(fixture('counter.ddl')), { library }).library.cells.filter(
    ({ inputs }) => inputs.length,
  );
  const parts = partsOf(expectFaithful(randomNetlist(cells, cells.length, new Random(1))), 'cell');
  expect(parts.filter((part) => !functionOf(part))).toHaveLength(boxes);
  expectTrueShapes(parts.filter(functionOf), cells);
  return (name) => {
    const part = parts.find((one) => titleOf(one)[0].endsWith(`(${name})`));
    return everything(part)
      .flatMap(({ attributes }) => /^ds-(and|or|xor|mux|buffer|bubble)$/.exec(attributes.class)?.[1] ?? [])
      .join(' ');
  };
}

test('the built-in cells look as a data book has them', () => {
  const shapesOf = expectLibraryDrawn(undefined, 0);
  expect(['C1220', 'C1120', 'C1740', 'C1310', 'C2310', 'C1870'].map(shapesOf)).toEqual([
    'and bubble',
    'or bubble',
    'or',
    'buffer bubble',
    'xor',
    'and and or bubble',
  ]);
});

describeWith(['osu018'], 'a real library', () => {
  test('has its usual symbols', () => {
    const shapesOf = expectLibraryDrawn(OSU018, 0);
    expect(['OAI21X1', 'MUX2X1', 'XNOR2X1', 'BUFX2'].map(shapesOf)).toEqual([
      'or and bubble',
      'mux bubble',
      'xor bubble',
      'buffer',
    ]);
  });
});

test('a cell that is no tree of gates is a box with named pins', () => {
  const pair = (a, b) => ({ op: 'and', operands: [a, b].map((pin) => ({ op: 'pin', pin })) });
  const majority = cellOf('AND3', 3, { op: 'or', operands: [pair(0, 1), pair(0, 2), pair(1, 2)] });
  const [part] = partsOf(expectFaithful(randomNetlist([majority], 3, new Random(1))), 'cell');
  expect([functionOf(part), titleOf(part)[1]]).toEqual([undefined, 'Y = (A & B) | (A & C) | (B & C)']);
});

test('a large netlist folds into sheets of a bounded size, with each cell once', () => {
  const cells = netlistOf(sourceAt(fixture('counter.ddl'))).library.cells.filter(({ inputs }) => inputs.length === 2);
  const chain = randomNetlist(cells, 5000, { below: (bound) => bound - 1 });
  const sheets = drawSchematic(viewOf(chain));
  expect(sheets.reduce((sum, { parts }) => sum + parts, 0)).toBe(5000);
  expect(Math.max(...sheets.map(({ parts }) => parts))).toBeLessThanOrEqual(60);
  expect(+parseSvg(sheets[40].svg).attributes.width).toBeLessThan(2000);
});

test('every part leads to the source', () => {
  const netlist = netlistOf(sourceAt(fixture('computer.ddl')));
  const parts = partsOf(drawSchematic(viewOf(netlist), { link: textOf }), 'part');
  expect(parts.filter(({ attributes }) => !attributes['data-source'])).toEqual([]);
  const sourceOf = (start) => parts.find((part) => titleOf(part)[0].startsWith(start)).attributes['data-source'];
  expect(['PC_reg', 'PC_1_g', 'M ('].map(sourceOf).map((text) => /^\w+/.exec(text)[0])).toEqual(['PC', 'PC', 'M']);
});
