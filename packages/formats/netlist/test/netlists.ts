/** Netlists and networks that are built directly, so that the writers are judged apart from the mapper. */
import { join } from 'node:path';
import { bitBlast } from '@decksmith/bitblast';
import { readLibrary } from '@decksmith/format-library';
import { Aig, hasAsyncReset, mapShell, signalsOf } from '@decksmith/logic';
import { load } from '@decksmith/pipeline/internal';
import { SourceFile } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { read } from '../../../../test/support/files.ts';
import { fixture, root } from '../../../../test/support/needs.ts';

export const libraryAt = (path) => readLibrary(new SourceFile(path, read(path)));
export const SAMPLE_PATH = join(root, 'fixtures/lib/sample.lib');
export const SAMPLE = libraryAt(SAMPLE_PATH);

export const deck = (name) => load(new SourceFile(`${name}.ddl`, read(fixture(`${name}.ddl`)))).design;
export const networkOfDeck = (name, reset, memory?) => bitBlast(translate(deck(name)).output, { reset, memory }).output;

/** A number is a scalar, and a list is a vector that is numbered from 1 on the left. */
export const port = (name, bits) =>
  Array.isArray(bits)
    ? { name, shape: [{ left: 1, right: bits.length }], bits: bits.toReversed() }
    : { name, shape: [], bits: [bits] };

const ports = (byName) => Object.entries(byName).map(([name, bits]) => port(name, bits));
const EMPTY_SHELL = { inputs: [], outputs: [], clocked: false, reset: undefined, flops: [], memories: [] };

export class Builder {
  netCount = 0;
  instances = [];
  flops = [];
  flipFlops = [];
  boxes = [];
  memories = [];
  clock = this.net();

  constructor(readonly library = SAMPLE) {}

  net() {
    return this.netCount++;
  }

  nets(count) {
    return Array.from({ length: count }, () => this.net());
  }

  gate(name, ...inputs) {
    const output = this.net();
    this.instances.push({ cell: this.library.cells.find((cell) => cell.name === name), inputs, output });
    return output;
  }

  flipFlop(name, pins, { clock = this.clock, inverted = undefined, ...flop }) {
    const cell = this.library.flipFlops.find((cell) => cell.name === name);
    this.flipFlops.push({ cell, clock, inputs: cell.inputs.map((pin) => pins[pin]), inverted });
    this.flops.push({ offset: 0, facility: 0, initial: false, next: pins.D, ...flop });
  }

  box(name, type, module, inputs, outputs) {
    this.boxes.push({ name, type, module, inputs: ports(inputs), outputs: ports(outputs) });
  }

  finish(name, inputs, outputs, more = {}) {
    const { library, netCount, clock, instances, flops, flipFlops, boxes, memories } = this;
    const shell = { name, inputs: ports(inputs), outputs: ports(outputs), clocked: true, flops, memories, ...more };
    return { shell, library, netCount, clock, instances, flipFlops, boxes, labels: new Map() };
  }
}

const bit = (name, output, initial = false) => ({ register: { name, shape: [] }, output, initial });

/** Every kind of flip-flop that acts only on the clock, with the Verilog that it should equal. */
export function zoo(isGated) {
  const b = new Builder();
  const [rst, d, e, inverted] = b.nets(4);
  const q = b.nets(6);
  const [low, high] = [b.gate('TIELO'), b.gate('TIEHI')];
  b.flipFlop('DFFQN', { D: d }, { ...bit('P', q[0], true), inverted });
  b.flipFlop('DFFE', { D: inverted, E: e }, bit('Q', q[1]));
  b.flipFlop('DFFSYNC', { D: b.gate('NAND3', q[1], q[1], d), RN: b.gate('INV', rst) }, bit('R', q[2]));
  b.flipFlop('DFFSCAN', { D: q[2], SI: low, SE: low }, bit('S', q[3], true));
  b.flipFlop('DFFRS', { D: q[3], RN: high, SN: high }, bit('T', q[4]));
  const last = bit('U', q[5], true);
  if (isGated) b.flipFlop('DFF', { D: q[4] }, { ...last, clock: b.gate('OR2', b.clock, b.gate('INV', e)) });
  else b.flipFlop('DFFE', { D: q[4], E: e }, last);
  const outputs = { Y: q.slice(0, 5), Z: b.gate('XOR2', q[5], inverted) };
  return b.finish('ZOO', { D: d, E: e }, outputs, { reset: { style: 'sync', signal: rst } });
}

export const ZOO_RTL = `module ZOO (input clk, input rst, input D, input E, output [1:5] Y, output Z);
  reg p = 1, q = 0, r = 0, s = 1, t = 0, u = 1;
  always @(posedge clk) begin
    p <= D; r <= !rst && !(q && D); s <= r; t <= s;
    if (E) begin q <= !p; u <= t; end
  end
  assign Y = {p, q, r, s, t}, Z = u ^ !p;
endmodule`;

function stage(hasOutside) {
  const b = new Builder();
  const [a, c, q, inverted] = b.nets(4);
  b.flipFlop('DFFQN', { D: b.gate('AND2', a, b.gate('INV', c)) }, { ...bit('HELD', q, true), inverted });
  if (!hasOutside) return b.finish('STAGE', { X: [a, c] }, { Y: b.gate('XOR2', inverted, a) });
  const [data, y] = b.nets(2);
  const [readPorts, writePorts] = [[{ address: [a], data: [data] }], [{ enable: c, address: [q], data: [inverted] }]];
  b.memories.push({ name: 'M', words: 2, width: 1, contents: new Map(), read: a, readPorts, writePorts });
  b.box('K', 'KEY', undefined, { I: [b.gate('XOR2', data, q), a] }, { O: y });
  return b.finish('STAGE', { X: [a, c] }, { Y: y });
}

/** Three levels with feedback, and a shared module. `hasOutside` puts a memory and an element into that one. */
export function nested(hasOutside = false) {
  const shared = stage(hasOutside);
  const inner = new Builder();
  const [a, c, between, y] = inner.nets(4);
  inner.box('FIRST', 'STAGE', shared, { X: [a, c] }, { Y: between });
  inner.box('SECOND', 'STAGE', shared, { X: [between, a] }, { Y: y });
  const pair = inner.finish('PAIR', { A: a, C: c }, { Y: y });

  const b = new Builder();
  const [left, right, middle, out] = b.nets(4);
  b.box('BOTH', 'PAIR', pair, { A: b.gate('NAND2', left, right), C: out }, { Y: middle });
  b.box('LAST', 'STAGE', shared, { X: [middle, left] }, { Y: out });
  return b.finish('TOP', { W: [left, right] }, { Y: out, Z: b.gate('INV', middle) });
}

export const NESTED_RTL = `module TOP (input clk, input [1:2] W, output Y, output Z);
  reg p = 1, q = 1, r = 1;
  wire a = !(&W), between = !p ^ a, middle = !q ^ between;
  always @(posedge clk) begin p <= a & !Y; q <= between & !a; r <= middle & !W[1]; end
  assign Y = !r ^ middle, Z = !middle;
endmodule`;

export const SAMPLE_CELLS = { not: 'INV', and: 'AND2', or: 'OR2', plain: 'DFF', both: ['DFFRS', 'RN', 'SN'] };
export const OSU_CELLS = { not: 'INVX1', and: 'AND2X1', or: 'OR2X1', plain: 'DFFPOSX1', both: ['DFFSR', 'R', 'S'] };

/** What mapping places where the library has no tie. */
const BARE_TIE = {
  name: '_const0_',
  spelling: '_const0_',
  inputs: [],
  output: 'z',
  formula: { op: 'const', value: false },
};

/** A cell for each node and complement. With `isGated`, a flip-flop's enable gates its clock. */
export function mapPlainly({ shell, aig, labels }, library = SAMPLE, cells = SAMPLE_CELLS, isGated = false) {
  const b = new Builder(library);
  const nets = new Map(signalsOf(shell).sources.map((literal) => [literal, b.net()]));
  const netOf = (literal) => {
    if (!nets.has(literal)) nets.set(literal, drive(literal));
    return nets.get(literal);
  };
  const drive = (literal) => {
    if (literal & 1) return b.gate(cells.not, netOf(literal ^ 1));
    if (literal) return b.gate(cells.and, netOf(aig.left[literal >> 1]), netOf(aig.right[literal >> 1]));
    b.instances.push({ cell: BARE_TIE, inputs: [], output: b.net() });
    return b.netCount - 1;
  };
  const mapped = mapShell(shell, netOf, netOf);
  shell.flops.forEach((flop, index) => {
    const { next: D, ...rest } = mapped.flops[index];
    const enable = shell.reset?.style === 'sync' ? aig.or(flop.enable ?? 1, shell.reset.signal) : (flop.enable ?? 1);
    const clock = isGated && enable !== 1 ? b.gate(cells.or, b.clock, netOf(enable ^ 1)) : b.clock;
    if (!hasAsyncReset(shell, flop)) return b.flipFlop(cells.plain, { D }, { ...rest, clock });
    const [name, ...lines] = cells.both;
    const [used, idle] = flop.initial ? lines.toReversed() : lines;
    b.flipFlop(name, { D, [used]: netOf(shell.reset.signal ^ 1), [idle]: netOf(1) }, { ...rest, clock });
  });
  const outputs = mapped.outputs.map((output) => ({
    ...output,
    bits: output.bits.map((net) => b.gate(cells.and, net, net)),
  }));
  return {
    ...b.finish(shell.name, {}, {}, { ...mapped, outputs, flops: b.flops }),
    clock: shell.clocked ? b.clock : undefined,
    labels: new Map([...labels].flatMap(([literal, label]) => (nets.has(literal) ? [[nets.get(literal), label]] : []))),
  };
}

/** A network as a netlist file gives one. `describe` gets the graph and the inputs, and gives the rest of a shell. */
export function network(inputNames, describe) {
  const aig = new Aig();
  const inputs = inputNames.map((name) => port(name, aig.addInput()));
  const rest = describe(aig, ...inputs.map(({ bits }) => bits[0]));
  return { aig, labels: new Map(), shell: { ...EMPTY_SHELL, name: 'm', inputs, ...rest } };
}

/** Flip-flops that start at 0, at 1 and at nothing, on a clock that is named `ck`. */
export const latches = (reset?) =>
  network(['d'], (aig, d) => {
    const q = [aig.addInput(), aig.addInput(), aig.addInput()];
    const flops = [
      { ...bit('zero', q[0]), next: d },
      { ...bit('one', q[1], true), next: aig.and(q[0], d ^ 1) },
      { ...bit('open', q[2]), next: q[1] ^ 1, uninitialized: true, unreset: true },
    ].map((flop) => ({ ...flop, offset: 0, facility: 0 }));
    const outputs = [port('y', aig.and(q[1], q[2]))];
    return { clocked: true, clockName: 'ck', flops, outputs, reset: reset && { ...reset, signal: aig.addInput() } };
  });
