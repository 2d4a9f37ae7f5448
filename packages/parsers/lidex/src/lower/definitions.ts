/** Declares the constants, units and modules of a system, each once. */
import { groupBy, rangeLength } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { type DiagnosticList, didYouMean, fail, limits, plural } from '@decksmith/source';
import { checkWidth, failQuietly, failTwice } from '../errors.ts';
import type { Token } from '../lexer.ts';
import {
  type CarrierType,
  type Constant,
  type Declarator,
  flattened,
  type ModuleText,
  type Step,
  type Synonym,
  type SystemText,
  type UnitText,
} from '../syntax.ts';
import { type Alias, type Carrier, type Entry, type Module, nounOf, type Part, type Unit } from './model.ts';
import { fieldOf } from './places.ts';
import { Scope } from './scope.ts';

/** In the order of the text. */
export interface Definitions {
  readonly modules: ReadonlyMap<string, Module>;
  readonly units: readonly Unit[];
}

const LONGEST_NAME = 15;

export function define(system: SystemText, diagnostics: DiagnosticList): Definitions {
  const scope = new Scope(diagnostics);
  const texts = system.definitions.filter((text) => text.kind === 'module');
  const names = new Set(texts.map(({ name }) => name.text));
  const owned = groupBy(system.constants, ({ owner }) => owner?.text);
  checkName(system.name, diagnostics);
  declareConstants(owned.get(undefined) ?? [], scope);
  for (const { owner } of system.constants)
    if (owner && !names.has(owner.text)) diagnostics.attempt(() => failModule(owner, names));
  const units = system.definitions.flatMap((text) =>
    text.kind === 'unit' ? (declare(text.name, scope, () => defineUnit(text, scope)) ?? []) : [],
  );

  const modules = new Map<string, Module>();
  const find = (name: Token): Module => modules.get(name.text) ?? failModule(name, names);
  for (const text of texts) {
    const own = new Scope(diagnostics, scope);
    checkName(text.name, diagnostics);
    declareConstants(owned.get(text.name.text) ?? [], own);
    const [module, earlier] = [defineModule(text, own, find), modules.get(text.name.text)];
    if (earlier) diagnostics.attempt(() => failTwice(text.name, earlier.name));
    else modules.set(text.name.text, module);
  }
  return { modules, units };
}

function failModule(name: Token, names: ReadonlySet<string>): never {
  if (names.has(name.text)) {
    fail('unknown-module', name.span, `the module ${name.text} is not complete at this point`, {
      hint: 'a module contains only those that stand before it',
    });
  }
  fail('unknown-module', name.span, `the system has no module ${name.text}`, {
    hint: didYouMean(name.text, names) ?? 'describe it before the module that contains it',
  });
}

function checkName(name: Token, diagnostics: DiagnosticList): void {
  if (name.text.includes('_'))
    diagnostics.error('syntax', name.span, `${quote(name)} has an underscore`, {
      hint: 'a name has only letters and digits',
    });
  if (name.text.length <= LONGEST_NAME) return;
  diagnostics.warn(
    'long-name',
    name.span,
    `${quote(name)} has more than the ${LONGEST_NAME} characters that LIDEX allows`,
    {
      hint: 'all of them count here',
    },
  );
}

function declare<Made extends Entry>(name: Token, scope: Scope, make: () => Made): Made | undefined {
  checkName(name, scope.diagnostics);
  return scope.declare(name, make);
}

function declareConstants(constants: readonly Constant[], scope: Scope): void {
  for (const { name, value } of constants)
    declare(name, scope, () => ({ kind: 'constant', name, value: scope.integer(value) }));
}

function carrierOf(declarator: Declarator, type: CarrierType, scope: Scope): Carrier {
  const bits = declarator.bits ? scope.range(declarator.bits) : { left: 0, right: 0 };
  checkWidth(rangeLength(bits), declarator);
  return { kind: 'carrier', name: declarator.name, type, rows: declarator.rows && scope.range(declarator.rows), bits };
}

function labelsOf(steps: readonly Step[], { diagnostics }: Scope): Map<string, number> {
  const labels = new Map<string, number>();
  steps.forEach(({ label }, index) => {
    if (!label) return;
    checkName(label, diagnostics);
    const earlier = labels.get(label.text);
    if (earlier === undefined) labels.set(label.text, index);
    else diagnostics.attempt(() => failTwice(label, steps[earlier]!.label!));
  });
  return labels;
}

function defineUnit(text: UnitText, system: Scope): Unit {
  const { name, bits, steps } = text;
  const scope = new Scope(system.diagnostics, system);
  declareConstants(text.constants, scope);
  const variable = (declarator: Declarator): Carrier[] => {
    const carrier = declare(declarator.name, scope, () => carrierOf(declarator, 'var', scope));
    return carrier ? [carrier] : [];
  };
  const [result] = variable({ name, bits, rows: undefined, span: (bits ?? name).span });
  const [parameters, variables] = [text.parameters.flatMap(variable), text.variables.flatMap(variable)];
  if (!result || parameters.length < text.parameters.length) failQuietly();
  return { kind: 'unit', name, parameters, variables, result, steps, labels: labelsOf(steps, scope), scope };
}

function defineModule(text: ModuleText, scope: Scope, find: (name: Token) => Module): Module {
  const { name, steps, connections, initializations } = text;
  const { diagnostics } = scope;
  declareConstants(text.constants, scope);
  const elements = text.elements.map((element) =>
    declare(element.name, scope, (): Carrier | Part => {
      const outer = scope.peek(element.name.text);
      if (outer) failTwice(element.name, outer.name);
      if (element.type !== 'mod') return carrierOf(element, element.type, scope);
      return {
        kind: 'part',
        name: element.name,
        rows: element.rows && scope.range(element.rows),
        module: find(element.of),
      };
    }),
  );
  const aliases = text.synonyms.flatMap((one) => declare(one.alias.name, scope, () => aliasOf(one, scope)) ?? []);
  for (const parameter of text.parameters) diagnostics.attempt(() => checkPort(parameter, scope));
  const cycle = diagnostics.attempt(() => text.cycle && cycleOf(text.cycle, scope)) ?? 1;
  const assigned = flattened(steps.flatMap(({ commands }) => commands)).flatMap((command) => {
    const entry = command.kind === 'assign' ? scope.peek(command.target.name.text) : undefined;
    return entry?.kind === 'alias' ? [entry.carrier] : entry?.kind === 'carrier' ? [entry] : [];
  });
  return {
    ...{ name, scope, aliases, connections, initializations, steps, cycle },
    labels: labelsOf(steps, scope),
    ports: new Set(text.parameters.map((parameter) => parameter.text)),
    parts: elements.filter((element) => element?.kind === 'part'),
    carriers: elements.filter((element) => element?.kind === 'carrier'),
    hasPhases: cycle > 1 && steps.some(({ phase }) => phase),
    assigned: new Set(assigned),
  };
}

function aliasOf({ alias, real }: Synonym, scope: Scope): Alias {
  const carrier = scope.get(real.name);
  if (carrier.kind !== 'carrier' || carrier.rows || real.arguments.length > 0) {
    fail('bad-reference', real.span, `${quote(real)} cannot have an alias`, {
      hint: 'an alias names a register or a bus that is no array, or some of its bits',
    });
  }
  const { low, width } = fieldOf(carrier, real.bits, scope);
  const bits = alias.bits ? scope.range(alias.bits) : real.bits ? { left: 0, right: width - 1 } : carrier.bits;
  if (rangeLength(bits) === width) return { kind: 'alias', name: alias.name, bits, carrier, low };
  fail(
    'width-mismatch',
    alias.span,
    `${quote(alias)} has ${plural(rangeLength(bits), 'bit')}, but ${quote(real)} has ${width}`,
    {
      hint: 'give both sides the same number of bits',
    },
  );
}

function checkPort(name: Token, scope: Scope): void {
  const entry = scope.get(name);
  if (entry.kind === 'carrier') return;
  fail('bad-reference', name.span, `${name.text} is ${nounOf(entry)}, which cannot be connected`, {
    hint: 'list only registers and buses in the heading',
  });
}

function cycleOf(token: Token, scope: Scope): number {
  const cycle = scope.integer(token);
  if (cycle >= 1 && cycle <= limits.cycles) return Number(cycle);
  fail('timing', token.span, `a machine cycle cannot have ${quote(token)} clock cycles`, {
    hint: `it has from 1 to ${limits.cycles}`,
  });
}
