/** The Berkeley Logic Interchange Format of 1992, with what ABC and Yosys add. */
import { NameTable } from '@decksmith/ir';
import { HIGH, type Literal, LOW } from '@decksmith/logic';
import { fail, type SourceFile } from '@decksmith/source';
import { Instance, type Pin } from '../cells/instance.ts';
import { placeFlipFlop } from '../cells/library.ts';
import { Circuit, ONE_BIT } from '../circuit.ts';
import { flatten, Hierarchy, type ImportOptions, type Module } from '../hierarchy.ts';
import type { ModulePort } from '../inout.ts';
import { liveNodes } from '../resolve.ts';
import { NetNames, type Word } from '../words.ts';
import { type Call, type Latch, type Model, type Names, parseBlif } from './parse.ts';

/** Yosys may leave these nets undefined. */
const CONSTANT_NETS = new Map([
  ['$false', LOW],
  ['$true', HIGH],
  ['$undef', LOW],
]);
/** ABC's cells for a library that has no ties. */
const CONSTANT_CELLS = new Map([
  ['_const0_', LOW],
  ['_const1_', HIGH],
]);

export function readBlif(file: SourceFile, options: ImportOptions): Circuit {
  const models = parseBlif(file);
  const top = models.find(({ isBlackBox }) => !isBlackBox);
  const modules = models.map((model): Module => ({
    name: model.name,
    span: model.span,
    isTop: model === top,
    isBlackBox: model.isBlackBox,
    size: model.statements.reduce((sum, one) => sum + 1 + (one.kind === 'names' ? one.cubes.length >> 2 : 0), 0),
    instances: model.statements.filter((statement) => statement.kind === 'call'),
    build: (hierarchy, prefix) => buildModel(model, hierarchy, prefix),
  }));
  const circuit = flatten(file, modules, true, options);
  for (const model of models) if (model.dontCares) checkDontCares(model, model.dontCares, options);
  return circuit;
}

function buildModel(
  { inputs, outputs, clocks, statements }: Model,
  hierarchy: Hierarchy,
  prefix: string,
): ModulePort[] {
  const { circuit } = hierarchy;
  const nets = new NetNames(circuit, prefix);
  const port = (direction: ModulePort['direction']) => (word: Word) => ({
    name: word.text,
    shape: ONE_BIT,
    span: word.span,
    direction,
    bits: [nets.get(word)],
  });
  const declared = new Set(clocks.length ? inputs.map(({ text }) => text) : []);
  const ports = [
    ...[...clocks.filter(({ text }) => !declared.has(text)), ...inputs].map(port('input')),
    ...outputs.map(port('output')),
  ];
  if (!prefix) for (const word of clocks) circuit.clocks.push({ clock: nets.get(word), span: word.span });

  const names = new NameTable(statements.flatMap((one) => (one.kind === 'call' ? (one.name ?? []) : [])));
  for (const statement of statements) {
    if (statement.kind === 'names') addCover(statement, circuit, nets);
    else if (statement.kind === 'latch') addLatch(statement, circuit, nets);
    else addCall(statement, statement.name ?? names.claim(statement.type), hierarchy, prefix, nets);
  }
  nets.supply(CONSTANT_NETS, inputs);
  return ports;
}

function addCover({ inputs, output, cubes, value }: Names, circuit: Circuit, nets: NetNames): void {
  const { aig } = circuit;
  const columns = inputs.map((word) => nets.get(word));
  const products = cubes.map((cube) => {
    const literals: Literal[] = [];
    for (let at = 0; at < cube.length; at++) if (cube[at] !== '-') literals.push(columns[at]! ^ +(cube[at] === '0'));
    circuit.reserve(literals.length, output.span);
    return aig.all('and', literals);
  });
  circuit.drive(nets.get(output), aig.all('or', products) ^ +(value === '0'), output.span);
}

function addLatch({ input, output, control, falling, initial }: Latch, circuit: Circuit, nets: NetNames): void {
  const { span } = output;
  if (falling && !control)
    fail('unsupported-clock', span, `${output.text} acts on the falling edge`, { hint: 'use the type re' });
  const clock = control && nets.get(control) ^ +falling;
  circuit.flop({ data: nets.get(input), net: nets.get(output), clock, initial, span });
}

function addCall(call: Call, name: string, hierarchy: Hierarchy, prefix: string, nets: NetNames): void {
  const { type, span, latch, parameters } = call;
  const { circuit, modules, cells } = hierarchy;
  const pins = new Map<string, Pin>();
  for (const [pin, word] of call.pins) pins.set(pin, { bits: [nets.get(word)], span: word.span });
  const isDefined = modules.has(type) || cells.has(type);
  const placement = { type, prefix, name, span, parameters, pins: isDefined ? pins : joinPins(pins) };

  const constant = modules.has(type) || pins.size !== 1 ? undefined : CONSTANT_CELLS.get(type);
  if (constant !== undefined) for (const { bits } of pins.values()) circuit.drive(bits[0]!, constant, span);
  else if (!latch) hierarchy.place(placement);
  else {
    const cell = cells.get(type) ?? hierarchy.refuseUnknown(type, span);
    if ('formula' in cell) fail('bad-reference', span, `${type} is no flip-flop`, { hint: 'write .gate' });
    const instance = new Instance(circuit, placement);
    const clock = instance.connection(cell.clock, 1)?.[0] ?? (latch.control && nets.get(latch.control));
    placeFlipFlop(instance, cell, clock, latch.initial);
    instance.checkPins();
  }
}

/** Yosys's word-level cells have their pins written bit by bit: `A[0]`, `A[1]` and so on. */
function joinPins(pins: ReadonlyMap<string, Pin>): Map<string, Pin> {
  const joined = new Map<string, Pin & { bits: Literal[] }>();
  for (const [name, { bits, span }] of pins) {
    const [, stem = name, subscript = 0] = /^(.+)\[(\d+)\]$/.exec(name) ?? [];
    const pin = joined.get(stem) ?? { bits: [], span };
    if (Number(subscript) !== pin.bits.length) fail('syntax', span, `expected ${stem}[${pin.bits.length}] here`);
    pin.bits.push(bits[0]!);
    joined.set(stem, pin);
  }
  return joined;
}

/** The external don't-cares must be a circuit over the model's ports and latches. Nothing of them is kept. */
function checkDontCares(model: Model, dontCares: Model, { library }: ImportOptions): void {
  const latches = model.statements.filter((statement) => statement.kind === 'latch');
  const sources = [...model.inputs, ...latches.map(({ output }) => output)];
  const sinks = [...model.outputs, ...latches.flatMap(({ input, output }) => [input, output])];
  for (const [side, words, own] of [
    ['input', dontCares.inputs, sources],
    ['output', dontCares.outputs, sinks],
  ] as const) {
    const known = new Set(own.map(({ text }) => text));
    const stranger = words.find(({ text }) => !known.has(text));
    if (stranger)
      fail('undeclared', stranger.span, `.exdc names ${stranger.text}, which is no ${side} of ${model.name}`);
  }
  const circuit = new Circuit(model.name, true);
  const outputs = dontCares.statements.flatMap((statement) => (statement.kind === 'names' ? statement.output : []));
  const inputs = dontCares.inputs.length ? dontCares.inputs : sources;
  const ports = buildModel({ ...dontCares, inputs, outputs }, new Hierarchy(circuit, new Map(), library), '');
  for (const port of ports) if (port.direction === 'input') circuit.input(port);
  liveNodes(
    circuit,
    ports.flatMap(({ bits }) => bits),
  );
}
