import type { Alias, Design, Element } from '@decksmith/ir';
import type { PassResult } from '@decksmith/source';
import { confineChildren } from './confine.ts';
import type { Hierarchy, Placement } from './hierarchy.ts';
import { Homes } from './homes.ts';
import { type Instance, instanceTree } from './instances.ts';
import { findUsage, type Usage } from './liveness.ts';
import { Structures } from './structure.ts';
import { topOutputs, wireElements } from './surroundings.ts';
import { type Template, Templates } from './templates.ts';
import { typeNames } from './type-names.ts';
import { type BoxType, UnitBuilder } from './units.ts';

export interface SplitStats {
  /** Calls of modules, at all depths. */
  readonly instances: number;
  /** The distinct modules among them. */
  readonly modules: number;
  readonly elements: number;
}

/** Cuts a design into one for the top and one for each distinct module. */
export function splitModules(design: Design): PassResult<Hierarchy, SplitStats> {
  const tree = instanceTree(design);
  const table = new Homes(design, tree);
  const structures = new Structures();
  const inputs = wireElements(design, tree, table);
  const observed = topOutputs(design, tree, table);
  table.settle(observed.map(({ value }) => value));
  confineChildren(tree.top, table, structures);

  const templates = new Templates(tree, table, structures);
  const outputs = observed.map((output) => ({ ...output, value: templates.expr(tree.top, output.value) }));
  const usage = findUsage(
    templates.all,
    outputs.map(({ value }) => value),
  );
  const types = buildTypes(templates.all, usage, outputs);

  const units = [...types.values()].flatMap(({ unit, index }) => (index === undefined ? [] : [unit])).reverse();
  const top = place(tree.top, { templates, table, usage, types });
  const elements = design.elements.length;
  const stats = { instances: tree.all.length - 1 - elements, modules: units.length - 1, elements };
  return { output: { design, units, top, inputs }, stats, diagnostics: [] };
}

function buildTypes(
  templates: readonly Template[],
  usage: ReadonlyMap<Template, Usage>,
  outputs: readonly Alias[],
): Map<Template, BoxType> {
  const names = typeNames(templates);
  const types = new Map<Template, BoxType>();
  let unplaced = templates.filter(({ instance }) => !instance.element).length;
  for (const template of templates) {
    const { parent, element } = template.instance;
    const builder = new UnitBuilder(template, usage.get(template)!);
    const built = builder.build(names.get(template)!, parent ? [] : outputs, types);
    types.set(template, { ...built, index: element ? undefined : --unplaced });
  }
  return types;
}

interface Parts {
  readonly templates: Templates;
  readonly table: Homes;
  readonly usage: ReadonlyMap<Template, Usage>;
  readonly types: ReadonlyMap<Template, BoxType>;
}

function place(instance: Instance, parts: Parts): Placement {
  const { templates, table, usage, types } = parts;
  const template = templates.of(instance);
  const { live } = usage.get(template)!;
  const origins = new Map(templates.residentsOf(instance).filter(([own, id]) => live[own] && !table.isGenerated(id)));
  const [modules, elements] = [new Map<string, Placement>(), new Map<string, Element>()];
  instance.children.forEach((child, index) => {
    const { name } = template.boxes[index]!;
    if (child.element) elements.set(name, child.element);
    else modules.set(name, place(child, parts));
  });
  return { unit: types.get(template)!.unit, origins, modules, elements };
}
