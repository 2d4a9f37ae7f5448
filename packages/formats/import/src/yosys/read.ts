/** What Yosys's `write_json` writes. Within a module a bit is a number, and it may have any number of names. */
import { groupBy, type Shape } from '@decksmith/ir';
import { type Literal, LOW } from '@decksmith/logic';
import { fail, limits, type SourceFile } from '@decksmith/source';
import { Instance, type Pin, type Placement } from '../cells/instance.ts';
import { gatherMemory, MEMORY_PORT, memoryId } from '../cells/memory-cells.ts';
import { checkWidth, type Circuit, ONE_BIT } from '../circuit.ts';
import { flatten, type Hierarchy, type ImportOptions, type Module } from '../hierarchy.ts';
import type { ModulePort } from '../inout.ts';
import { refuseHighImpedance } from '../refusals.ts';
import { type Member, parseJson } from './json.ts';

export function readYosysJson(file: SourceFile, options: ImportOptions): Circuit {
  const root = parseJson(file);
  root.need('modules');
  const modules = root.list('modules').map((module): Module => {
    const instances = module.list('cells').map((cell) => ({ type: plain(cell.need('type').text()), span: cell.span }));
    return {
      name: plain(module.name),
      span: module.span,
      isTop: hasAttribute(module, 'top'),
      isBlackBox: hasAttribute(module, 'blackbox'),
      size: instances.length,
      instances,
      build: (hierarchy, prefix, instance) => {
        if (instance && !hasAttribute(module, 'blackbox')) checkParameters(module, instance);
        const before = hierarchy.circuit.memories.length;
        const ports = buildModule(module, hierarchy, prefix);
        if (instance && hasAttribute(module, 'memory_model')) standForMemory(instance, ports, before);
        return ports;
      },
    };
  });
  return flatten(file, modules, false, options);
}

/** A user's name that could pass for a number, or for one of Yosys's own, has a backslash in front. */
const plain = (name: string): string => (name.startsWith('\\') ? name.slice(1) : name);

/** Yosys writes a number as binary digits, unless it is told to use JSON's own. */
function constantOf(member: Member): string {
  return typeof member.value === 'number' ? (member.value >>> 0).toString(2) : member.text();
}

function hasAttribute(owner: Member, name: string): boolean {
  const attribute = owner.get('attributes')?.get(name);
  return attribute !== undefined && constantOf(attribute).includes('1');
}

/** A module in the file is built for the default values of its parameters. */
function checkParameters(module: Member, { parameters, span }: Instance): void {
  for (const [name, value] of parameters) {
    const standard = module.get('parameter_default_values')?.get(name);
    if (!standard || constantOf(standard) !== value)
      fail('unsupported', span, `the file has no copy of ${module.name} for this value of ${name}`, {
        hint: "run Yosys's hierarchy -top NAME, or prep, before write_json",
      });
  }
}

/** Our model of a memory has what Yosys's cell cannot hold: its instance has the name, and a pin tells when it is read. */
function standForMemory({ circuit, name, span }: Instance, ports: readonly ModulePort[], index: number): void {
  const memory = circuit.memories[index];
  const read = ports.find((port) => port.name === 'read')?.bits[0];
  if (memory && read !== undefined) circuit.memories[index] = { ...memory, name, span, read };
}

function buildModule(module: Member, hierarchy: Hierarchy, prefix: string): ModulePort[] {
  const { circuit } = hierarchy;
  const nets = new Nets(circuit, prefix);
  const [ports, wires] = [module.list('ports'), module.list('netnames')];
  const isHidden = (wire: Member): boolean => !!wire.get('hide_name')?.value;
  const isInput = (port: Member): boolean => port.need('direction').text() !== 'output';
  for (const wire of [...ports.filter(isInput), ...ports, ...wires.filter((one) => !isHidden(one))])
    nets.name(wire, false);
  for (const wire of wires.filter(isHidden)) nets.name(wire, true);
  for (const wire of wires) {
    const initial = wire.get('attributes')?.get('init');
    if (initial) circuit.start(nets.bits(wire.need('bits')), constantOf(initial));
    const [clock] = hasAttribute(wire, 'clock') ? nets.bits(wire.need('bits')) : [];
    if (clock !== undefined) circuit.clocks.push({ clock, span: wire.span });
  }

  const memoryPorts: Instance[] = [];
  for (const cell of module.list('cells')) {
    const placement = placementOf(cell, prefix, nets);
    if (MEMORY_PORT.test(placement.type)) memoryPorts.push(new Instance(circuit, placement));
    else if (placement.type !== '$scopeinfo') hierarchy.place(placement);
  }
  const memories = new Map(module.list('memories').map((memory) => [plain(memory.name), memory]));
  for (const [name, cells] of groupBy(memoryPorts, memoryId)) {
    const memory = memories.get(name) ?? fail('undeclared', cells[0]!.span, `there is no memory ${name}`);
    const [words, width] = [memory.need('size').integer(), memory.need('width').integer()];
    const offset = memory.get('start_offset')?.integer() ?? 0;
    gatherMemory(circuit, { name: prefix + name, span: memory.span, words, width, offset }, cells);
  }

  return ports.flatMap((port) => {
    const [name, span] = [plain(port.name), port.span];
    const [direction, bits] = [port.need('direction').text(), nets.bits(port.need('bits'))];
    if (direction !== 'input' && direction !== 'output' && direction !== 'inout')
      return port.need('direction').mustBe('input, output or inout');
    checkWidth(bits.length, name, span);
    return bits.length ? { name, span, direction, shape: shapeOf(port), bits } : [];
  });
}

function placementOf(cell: Member, prefix: string, nets: Nets): Placement {
  const type = plain(cell.need('type').text());
  const connections = cell.list('connections');
  const unknown = /^\$(eq|ne)x$/.test(type) && connections.find((pin) => pin.items().includes('x'));
  if (unknown)
    fail('unsupported', unknown.span, `${type} tests for x, which no gate can do`, { hint: 'compare with 0 or 1' });
  // Until Yosys has seen the module, it calls the pins that are connected by position $1, $2 and so on.
  const isByPosition = connections.every(({ name }) => /^\$[1-9]\d*$/.test(name));
  const pins = connections.map((pin) => [plain(pin.name), { bits: nets.bits(pin), span: pin.span }] as const);
  return {
    type,
    prefix,
    name: plain(cell.name),
    span: cell.span,
    parameters: new Map(cell.list('parameters').map((parameter) => [parameter.name, constantOf(parameter)])),
    pins: new Map<string | number, Pin>(
      isByPosition ? pins.map(([name, pin]) => [Number(name.slice(1)) - 1, pin]) : pins,
    ),
  };
}

function shapeOf(wire: Member): Shape {
  const [width, offset] = [wire.need('bits').items().length, wire.get('offset')?.integer() ?? 0];
  const rises = !!wire.get('upto')?.value;
  if (width === 1 && !offset && !rises) return ONE_BIT;
  return [rises ? { left: offset, right: offset + width - 1 } : { left: offset + width - 1, right: offset }];
}

/** The nets of one copy of a module. */
class Nets {
  private readonly byNumber = new Map<number, Literal>();

  constructor(
    private readonly circuit: Circuit,
    private readonly prefix: string,
  ) {}

  /** Gives a wire's name to those of its bits that have none yet. */
  name(wire: Member, generated: boolean): void {
    const bits = wire.need('bits').items();
    if (bits.length > limits.width) return;
    const terminal = { name: this.prefix + plain(wire.name), shape: shapeOf(wire), span: wire.span };
    bits.forEach((bit, offset) => {
      if (typeof bit === 'number' && !this.byNumber.has(bit))
        this.byNumber.set(bit, this.circuit.net(terminal, offset, generated));
    });
  }

  bits(list: Member): Literal[] {
    return list.items().map((bit) => {
      if (bit === '0' || bit === '1') return Number(bit);
      if (bit === 'x') return LOW;
      if (bit === 'z') refuseHighImpedance(list.span);
      if (typeof bit !== 'number' || !Number.isSafeInteger(bit))
        return list.mustBe('a list of whole numbers and of "0", "1" or "x"');
      if (!this.byNumber.has(bit))
        this.byNumber.set(
          bit,
          this.circuit.net({ name: `${this.prefix}$${bit}`, shape: ONE_BIT, span: list.span }, 0, true),
        );
      return this.byNumber.get(bit)!;
    });
  }
}
