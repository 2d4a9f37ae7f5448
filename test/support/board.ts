/** Builds a board from what `pla --device` wrote, as its user would, and runs it. */
import { join } from 'node:path';
import { run } from './command.ts';
import { lines, read } from './files.ts';
import { cuplCells, sumFunction } from './tables.ts';

/**
 * The cells of a fuse file as MAME's jedutil decodes it. For a 22V10's register it prints the column of the AND array,
 * which is the flip-flop's complement: the pin's level only if the cell is active low.
 */
export function jedutilCells(path, device) {
  const view = run('jedutil', ['-view', path, device]);
  const kinds = new Map(
    [...view.matchAll(/^(\d+) \((\w+), .*Active (\w+)\)/gm)].map(([, pin, kind, active]) => [
      +pin,
      { registered: kind === 'Registered', isLow: active === 'low' },
    ]),
  );
  const isOpposite = (pin) => device === 'GAL22V10' && kinds.get(pin)?.registered === true && !kinds.get(pin).isLow;
  const equations = view.slice(view.indexOf('Equations:'));
  expect(equations).not.toMatch(/Reset|Preset/);
  return [...equations.matchAll(/^\/?(?:o|rf)(\d+) :?= ?((?:.*\+\n)*.*)/gm)].flatMap(([, digits, body]) => {
    const enable = new RegExp(`^(?:o|rf)${digits}\\.oe = ?(.*)`, 'm').exec(equations)?.[1];
    if (enable === '') return [];
    expect([undefined, 'vcc', 'OE']).toContain(enable);
    const [sum, kind] = [sumFunction(body, '+', '/'), kinds.get(+digits)];
    const pinOf = (name) => +name.replace(/\D/g, '');
    return {
      pin: +digits,
      ...kind,
      level: (levelOf) => sum((name) => levelOf(pinOf(name)) !== isOpposite(pinOf(name))) !== kind.isLow,
    };
  });
}

export const fromFuses = (stem, device) => jedutilCells(`${stem}.jed`, device);
export const fromCupl = (stem) => cuplCells(read(`${stem}.pld`));

/**
 * Returns a function that takes the input bits of a cycle by name, gives the output bits, and clocks the board.
 * Registers start as the data sheets say: high in a GAL16V8, and inactive in a GAL22V10.
 */
export function boardOf(folder, device, cellsOf) {
  const rows = lines(read(join(folder, 'wiring.csv')))
    .slice(1)
    .map((row) => row.split(','));
  const on = (kind, part, pin) =>
    rows.find((row) => row[2].startsWith(kind) && row[3] === `${part}` && row[4] === `${pin}`)?.[0];
  const drivers = new Map();
  const stores = [];
  const state = new Map();
  for (const [wire, , kind, part, pin] of rows.filter(([, role]) => role === 'driver')) {
    if (kind === 'constant') state.set(wire, part === '1');
    if (pin === 'Q') state.set(wire, kind.endsWith('1'));
    if (pin === 'Q') stores.push([wire, (valueOf) => valueOf(on('flip-flop', part, 'D'))]);
  }
  for (const array of new Set(rows.filter((row) => row[2] === 'array').map((row) => row[3]))) {
    const wires = new Map(rows.filter((row) => row[2] === 'array' && row[3] === array).map((row) => [+row[4], row[0]]));
    for (const { pin, registered, isLow, level } of cellsOf(join(folder, `array${array}`), device).filter(({ pin }) =>
      wires.has(pin),
    )) {
      const value = (valueOf) => level((other) => valueOf(wires.get(other)));
      if (registered) state.set(wires.get(pin), device === 'GAL16V8' || isLow);
      if (registered) stores.push([wires.get(pin), value]);
      else drivers.set(wires.get(pin), value);
    }
  }
  const ports = (kind) => rows.filter((row) => row[2] === kind);
  return (inputs) => {
    const values = new Map([...state, ...ports('input').map(([wire, , , name]) => [wire, inputs[name] ?? false])]);
    const valueOf = (wire) => values.get(wire) ?? values.set(wire, drivers.get(wire)(valueOf)).get(wire);
    const outputs = Object.fromEntries(ports('output').map(([wire, , , name]) => [name, valueOf(wire)]));
    for (const [wire, next] of stores.map(([wire, next]) => [wire, next(valueOf)])) state.set(wire, next);
    return outputs;
  };
}

/** Runs a board on rows of words, for a design whose bits are numbered upwards from the left. */
export function traceOfBoard(cycle, { inputs, outputs }, rows) {
  const bitsOf = ({ name, width }, value) =>
    [...value.toString(2).padStart(width, '0')].map((digit, at) => [
      width > 1 ? `${name}[${at + 1}]` : name,
      digit === '1',
    ]);
  return rows.map((row) => {
    const bits = Object.entries(
      cycle(Object.fromEntries([...inputs.flatMap((port) => bitsOf(port, row[port.name])), ['rst', row.rst === 1]])),
    );
    const wordOf = (name) =>
      bits
        .filter(([bit]) => bit.replace(/\[.*/, '') === name)
        .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
    return Object.fromEntries(
      outputs.map(({ name }) => [name, wordOf(name).reduce((sum, [, bit]) => 2 * sum + +bit, 0)]),
    );
  });
}
