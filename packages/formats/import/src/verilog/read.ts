/** Structural Verilog: what we write, and the netlists of Yosys and ABC. */
import { shapeWidth } from '@decksmith/ir';
import type { Literal } from '@decksmith/logic';
import { fail, plural, type SourceFile } from '@decksmith/source';
import type { Instance, Pin } from '../cells/instance.ts';
import { checkWidth, type Circuit } from '../circuit.ts';
import { GATES } from '../gates.ts';
import { flatten, type Hierarchy, type ImportOptions, type Module } from '../hierarchy.ts';
import type { ModulePort } from '../inout.ts';
import { refuseBehaviour } from './lexer.ts';
import { parseVerilog } from './parse.ts';
import { addProcess } from './process.ts';
import { Scope } from './scope.ts';
import type { Instantiation, MemoryModel, Primitive, VerilogModule } from './syntax.ts';

export function readVerilog(file: SourceFile, options: ImportOptions): Circuit {
  const modules = parseVerilog(file).map((module): Module => {
    const isMarked = (name: string): boolean => {
      const value = module.attributes.get(name);
      return value?.kind === 'number' ? value.digits.includes('1') : module.attributes.has(name);
    };
    return {
      name: module.name,
      span: module.span,
      isTop: isMarked('top'),
      isBlackBox: isMarked('blackbox') || (!module.items.length && hasOutput(module)),
      size: module.items.length,
      instances: module.items.filter((item) => item.kind === 'instance'),
      build: (hierarchy, prefix, instance) => buildModule(module, hierarchy, prefix, instance, !isMarked('blackbox')),
    };
  });
  return flatten(file, modules, false, options);
}

const hasOutput = ({ declarations }: VerilogModule): boolean =>
  [...declarations.values()].some(({ direction }) => direction === 'output');

function buildModule(
  module: VerilogModule,
  hierarchy: Hierarchy,
  prefix: string,
  instance: Instance | undefined,
  hasLogic: boolean,
): ModulePort[] {
  const { circuit } = hierarchy;
  const scope = new Scope(circuit, prefix);
  if (hasLogic && module.items.length) defineParameters(module, scope, instance);
  for (const declaration of module.declarations.values()) scope.declare(declaration);
  const ports = portsOf(module, scope);
  for (const { name, span, isClock } of hasLogic ? module.declarations.values() : [])
    if (isClock) circuit.clocks.push({ clock: scope.wire(name)[0]!, span });
  for (const item of hasLogic ? module.items : []) {
    switch (item.kind) {
      case 'assign': {
        const nets = scope.bits(item.target);
        const bits = scope.bits(item.value, nets.length);
        nets.forEach((net, at) => circuit.drive(net, bits[at]!, item.target.span));
        break;
      }
      case 'start': {
        const nets = scope.bits(item.target);
        circuit.start(nets, scope.digits(item.value, nets.length));
        break;
      }
      case 'primitive':
        addPrimitive(item, scope);
        break;
      case 'instance':
        addInstance(item, scope, hierarchy, prefix);
        break;
      case 'always':
        addProcess(scope, item);
        break;
      case 'memory':
        addMemoryModel(item, scope, instance ?? module);
        break;
    }
  }
  return ports;
}

function defineParameters(
  { name: type, parameters }: VerilogModule,
  scope: Scope,
  instance: Instance | undefined,
): void {
  const given = new Map(instance?.parameters);
  let position = 0;
  for (const { name, shape, value, isLocal } of parameters) {
    const key = isLocal ? undefined : [name, String(position++)].find((one) => given.has(one));
    const width = shape.length ? shapeWidth(shape) : 0;
    checkWidth(width, name, value.span);
    const digits = key === undefined ? scope.digits(value, width) : instance!.digits(key);
    scope.define(name, shape, width ? digits.padStart(width, '0').slice(-width) : digits);
    if (key !== undefined) given.delete(key);
  }
  for (const name of given.keys()) fail('undeclared', instance!.span, `${type} has no parameter ${name}`);
}

function portsOf({ name: type, ports, declarations }: VerilogModule, scope: Scope): ModulePort[] {
  const listed = new Set<string>();
  const all = ports.map(({ text: name, span }) => {
    const { direction, shape, span: declaredAt } = declarations.get(name) ?? {};
    if (!direction)
      fail('undeclared', span, `the port ${name} has no direction`, { hint: 'declare it as input or output' });
    if (listed.has(name)) fail('duplicate-name', span, `the port ${name} is listed twice`);
    listed.add(name);
    return { name, span: declaredAt!, direction, shape: shape!, bits: scope.wire(name) };
  });
  for (const { name, span, direction } of declarations.values())
    if (direction && !listed.has(name)) fail('undeclared', span, `${name} is not among the ports of ${type}`);
  return all;
}

/** A gate has its output first. A buffer or an inverter has its one input last. */
function addPrimitive({ gate, terminals }: Primitive, scope: Scope): void {
  const { circuit } = scope;
  const bits = terminals.map((terminal) => {
    const word = scope.bits(terminal);
    if (word.length > 1 && (terminal.kind !== 'number' || word.slice(1).some(Boolean)))
      fail('width-mismatch', terminal.span, `a pin of ${gate} has 1 bit, but is given ${plural(word.length, 'bit')}`);
    return word[0]!;
  });
  const [op, inverted] = GATES.get(gate) ?? ['and', +(gate === 'not')];
  const outputs = GATES.has(gate) ? 1 : bits.length - 1;
  const value = circuit.aig.all(op, bits.slice(outputs)) ^ inverted;
  for (let at = 0; at < outputs; at++) circuit.drive(bits[at]!, value, terminals[at]!.span);
}

function addInstance(item: Instantiation, scope: Scope, hierarchy: Hierarchy, prefix: string): void {
  const pins = new Map<string | number, Pin>();
  for (const [key, { span, value }] of item.pins)
    pins.set(key, { span, bits: value ? scope.bits(value) : [], unsized: value?.kind === 'number' && !value.isSized });
  const parameters = new Map<string, string>();
  for (const [key, { value }] of item.parameters)
    if (value) parameters.set(String(key), value.kind === 'string' ? `"${value.text}"` : scope.digits(value));
  if (item.type.startsWith('$mem')) refuseBehaviour(item.span, `the cell ${item.type}`);
  hierarchy.place({ ...item, prefix, pins, parameters });
}

function addMemoryModel(model: MemoryModel, scope: Scope, { name, span }: Instance | VerilogModule): void {
  const { circuit } = scope;
  const bit = (pin: string): Literal => scope.wire(pin)[0]!;
  const readPorts = Array.from({ length: model.readPorts }, (_, port) => ({
    address: scope.wire(`read_address${port}`),
    data: scope.wire(`read_data${port}`).map((net) => {
      const source = circuit.aig.addInput();
      circuit.drive(net, source, span);
      return source;
    }),
  }));
  const writePorts = Array.from({ length: model.writePorts }, (_, port) => ({
    enable: bit(`write${port}`),
    address: scope.wire(`write_address${port}`),
    data: scope.wire(`write_data${port}`),
  }));
  const { words, width, contents } = model;
  circuit.memories.push({
    name,
    span,
    words,
    width,
    contents,
    clock: bit('clk'),
    read: bit('read'),
    readPorts,
    writePorts,
  });
}
