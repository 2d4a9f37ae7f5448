import { constant, type Design, type Named, NameTable, type ParsedDeck, rangeLength, TRUE } from '@decksmith/ir';
import type { Token } from '../lexer.ts';
import { Carriers } from './carriers.ts';
import { Circuit, type Reading } from './circuit.ts';
import type { Definitions } from './definitions.ts';
import { instantiate } from './hierarchy.ts';
import { Machine } from './machine.ts';
import type { Module } from './model.ts';
import { callUnit } from './units.ts';

/** The design of one module with all that it contains. */
export function lowerSystem(
  name: Token,
  top: Module,
  definitions: Definitions,
  reading: Reading,
): Omit<ParsedDeck, 'diagnostics'> {
  const circuit = new Circuit(reading);
  const carriers = lowerModule(top, name, circuit);
  checkUnused(definitions, reading);
  reading.diagnostics.stopOnErrors();

  const initial = carriers.finish();
  const design = withDistinctNames(circuit.builder.finish(new Set([0]), reading.diagnostics));
  const twins = design.aliases.filter(({ block, name }) => block === 0 && carriers.twins.get(name)?.target);
  return {
    design: { ...design, outputs: [...design.outputs, ...twins] },
    // Without a stimulus, an input that is a onebus must rest at ones.
    schedules: initial.length > 0 ? [{ cycles: Infinity, initial, settings: new Map(), probes: [], radix: 10 }] : [],
  };
}

function lowerModule(module: Module, name: Token, circuit: Circuit): Carriers {
  const instances = instantiate(module, name, circuit);
  const carriers = new Carriers(instances, circuit);
  for (const instance of instances)
    if (instance.module.steps.length > 0) new Machine(instance, carriers, circuit).lower();
  return carriers;
}

/** Lowers the rest for its diagnostics alone. Going backward, each covers what it uses. */
function checkUnused({ modules, units }: Definitions, reading: Reading): void {
  for (const module of [...modules.values()].reverse())
    if (!reading.used.has(module)) lowerModule(module, module.name, new Circuit(reading));
  for (const unit of units.toReversed()) {
    const zeros = unit.parameters.map(({ bits }) => constant(0n, rangeLength(bits)));
    if (!reading.used.has(unit)) callUnit(unit, zeros, TRUE, { block: 0, span: unit.name.span }, new Circuit(reading));
  }
}

/** Users give names in any case, so a generated name must differ from the deck's by more than that. */
function withDistinctNames(design: Design): Design {
  const isOwn = ({ name }: Named): boolean => !/[a-z]/.test(name);
  const names = new NameTable([...design.facilities, ...design.aliases].filter(isOwn).map(({ name }) => name));
  const facilities = design.facilities.map((one) =>
    isOwn(one) ? one : { ...one, name: names.claimInAnyCase(one.name) },
  );
  return { ...design, facilities };
}
