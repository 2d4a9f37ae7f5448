/** Checks each definition once, however many instances it has: names, counts and drivers. */
import { type Meter, quote } from '@decksmith/parser-kit';
import { type DiagnosticList, fail, listOf, plural, type Span } from '@decksmith/source';
import { failQuietly, failTwice, hintAmong } from './errors.ts';
import { isLayout, type Primitive, primitiveNamed, PRIMITIVES } from './primitives.ts';
import { type Bit, bitText, indicesOf, Signals } from './signals.ts';
import type { Definition, Instance, Reference } from './syntax.ts';

export interface Module {
  readonly kind: 'module';
  readonly definition: Definition;
  readonly signals: Signals;
  readonly uses: Use[];
  /** Where each bit is driven. */
  readonly drivers: Map<Bit, Span>;
}

export interface Use {
  readonly instance: Instance;
  readonly of: Module | Primitive;
  /** For each copy: its label as an identifier, and the bit on each pin. */
  readonly copies: readonly { readonly name: string; readonly bits: readonly Bit[] }[];
}

/** The definitions that have a body. */
export function modulesOf(definitions: readonly Definition[], meter: Meter, diagnostics: DiagnosticList): Module[] {
  const all = new Map<string, Module>();
  for (const definition of definitions) {
    const { name } = definition;
    diagnostics.attempt(() => {
      const other = all.get(name.text);
      if (other) failTwice(name.text, name.span, other.definition.name.span);
      const signals = new Signals(definition, diagnostics);
      for (const { bits, span } of signals.all.values()) meter.spend(bits.length, span);
      all.set(name.text, { kind: 'module', definition, signals, uses: [], drivers: new Map() });
      if (definition.instances.length === 0 && signals.isWhole) checkPrimitive(definition, signals);
    });
  }
  const modules = [...all.values()].filter(({ definition }) => definition.instances.length > 0);
  for (const module of modules) {
    const labels = new Map<string, Span>();
    const instances = module.definition.instances.filter((instance) => !isLayout(instance.module.text));
    for (const instance of instances) {
      diagnostics.attempt(() => {
        const use = useOf(instance, partFor(instance, all), module.signals, meter);
        for (const { name } of use.copies) {
          if (labels.has(name)) failTwice(`the label ${name}`, instance.label.span, labels.get(name)!);
          labels.set(name, instance.label.span);
        }
        noteDrivers(use, module);
        module.uses.push(use);
      });
    }
    if (module.uses.length === instances.length) checkDriven(module, diagnostics);
  }
  return modules;
}

function checkPrimitive({ name }: Definition, { pins }: Signals): void {
  const { inputs } = primitiveNamed(name.text) ?? {};
  if (inputs === undefined) return;
  if (pins.length === inputs + 1 && pins.every(({ signal }, at) => (signal.role === 'input') === at < inputs)) return;
  fail('bad-declaration', name.span, `the primitive ${name.text} has ${plural(inputs, 'input')} and then one output`, {
    hint: 'declare it so, or leave the declaration out',
  });
}

function partFor({ module: { text, span } }: Instance, all: ReadonlyMap<string, Module>): Module | Primitive {
  const defined = all.get(text);
  if (defined?.definition.instances.length) return defined.signals.isWhole ? defined : failQuietly();
  const primitive = primitiveNamed(text);
  if (primitive) return primitive;
  fail('unknown-module', span, defined ? `${text} has no body, and is no known primitive` : `nothing defines ${text}`, {
    hint:
      (defined ? undefined : hintAmong(text, [...all.keys(), ...PRIMITIVES.keys()])) ??
      'define it from gates and flip-flops',
  });
}

const pinCount = (of: Module | Primitive): number => (of.kind === 'module' ? of.signals.pins.length : of.inputs + 1);

const isDriven = (of: Module | Primitive, pin: number): boolean =>
  of.kind === 'module' ? of.signals.pins[pin]!.signal.role === 'output' : pin === of.inputs;

function useOf(instance: Instance, of: Module | Primitive, signals: Signals, meter: Meter): Use {
  const { label } = instance;
  if (label.range?.kind === 'bus')
    fail('bad-declaration', label.span, 'a label is no bus', {
      hint: `repeat it as ${label.name}[${label.range.from}-${label.range.to}]`,
    });
  const indices = indicesOf(label);
  let count = 0;
  const given = instance.arguments.map((argument) => {
    const bits = signals.select(argument);
    const isShared = argument.range?.kind !== 'copies';
    if (!isShared && bits.length !== indices.length) failCopies(argument, bits.length, label, indices.length);
    count += isShared ? bits.length : 1;
    meter.spend(isShared ? bits.length * indices.length : bits.length, argument.span);
    return { bits, isShared };
  });
  if (count !== pinCount(of)) {
    const message = `${instance.module.text} has ${plural(pinCount(of), 'pin')}, but this gives ${plural(count, 'signal')}`;
    fail('argument-count', instance.span, message, {
      hint: 'a bus d[0..3] fills four pins, and d[0-3] one pin of each of four copies',
      related: of.kind === 'module' ? [{ span: of.definition.name.span, message: 'it is defined here' }] : [],
    });
  }
  const copies = indices.map((index, copy) => ({
    name: label.range ? `${label.name}_${index}` : label.name,
    bits: given.flatMap(({ bits, isShared }) => (isShared ? bits : bits[copy]!)),
  }));
  return { instance, of, copies };
}

function failCopies(argument: Reference, length: number, label: Reference, copies: number): never {
  const message = `${quote(argument)} is for ${plural(length, 'copy', 'copies')}, but ${quote(label)} makes ${copies}`;
  fail('argument-count', argument.span, message, {
    hint: 'all dash ranges of an instance have one length; a bus has two dots',
  });
}

function noteDrivers({ instance: { span }, of, copies }: Use, { drivers }: Module): void {
  for (const bit of copies.flatMap(({ bits }) => bits.filter((_, pin) => isDriven(of, pin)))) {
    if (bit.signal.role === 'input')
      fail('bad-target', span, `this drives the input ${bitText(bit)}`, {
        hint: 'declare it as IO, or check the order of the arguments',
      });
    const other = drivers.get(bit);
    if (other) {
      fail('several-drivers', span, `${bitText(bit)} has two drivers`, {
        related: other === span ? [] : [{ span: other, message: 'this is the other' }],
        hint: 'give each a signal of its own, and join them with a gate',
      });
    }
    drivers.set(bit, span);
  }
}

function checkDriven({ signals, uses, drivers }: Module, diagnostics: DiagnosticList): void {
  const used = new Set(uses.flatMap(({ copies }) => copies.flatMap(({ bits }) => bits)));
  for (const { role, bits, span } of signals.all.values()) {
    const loose =
      role === 'input' ? [] : bits.filter((bit) => !drivers.has(bit) && (role === 'output' || used.has(bit)));
    if (loose.length > 0)
      diagnostics.error('undriven', span, `nothing drives ${listOf(loose.map(bitText))}`, {
        hint: 'connect it to the output of an instance, or make it an IN port',
      });
  }
}
