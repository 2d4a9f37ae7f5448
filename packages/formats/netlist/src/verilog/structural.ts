import type { Netlist } from '@decksmith/logic';
import { UsageError } from '@decksmith/source';
import { fromTheTop, type ModuleView, viewOf } from '../view/design.ts';
import { constantOf, initOf, type Part, type PartType } from '../view/parts.ts';
import { blackBox, modelOf } from './models.ts';
import { ModuleText } from './module-text.ts';

export interface StructuralOptions {
  /** Whether models of the cells follow the netlist. */
  readonly cellModels: boolean;
  /**
   * Whether a memory is a behavioural model, which a simulator needs, or an empty module, which is all that a timing
   * analyser can read.
   */
  readonly memoryModels: boolean;
}

/** The top module, the modules below it, its memories and elements, then the models of its cells. */
export function writeStructural(netlist: Netlist, { cellModels, memoryModels }: StructuralOptions): string {
  const design = viewOf(netlist);
  const cells = design.leaves
    .filter((type) => 'cell' in type)
    .filter((type) => !type.cell.isJoint && constantOf(type, netlist.library) === undefined);
  if (!cellModels && cells.some(({ cell }) => cell.name === design.top.name)) {
    throw new UsageError(
      `the design and a cell of the library are both named ${design.top.name}`,
      'rename the design, or keep the cell models',
    );
  }
  const hasGatedClocks = [...design.modules.keys()].some(({ flipFlops, clock }) =>
    flipFlops.some((flipFlop) => flipFlop.clock !== clock),
  );
  return [
    ...fromTheTop(design).map((view) => moduleOf(view, cellModels)),
    ...design.leaves.filter((type) => !('cell' in type)).map((type) => (memoryModels ? modelOf(type) : blackBox(type))),
    ...(cellModels ? cells.map((type) => modelOf(type, hasGatedClocks)) : []),
  ].join('\n');
}

function moduleOf(view: ModuleView, cellModels: boolean): string {
  const text = new ModuleText(view);
  const statement = (part: Part): string => {
    if (part.type.kind === 'cell' && part.type.cell.isJoint)
      return `assign ${text.nets[part.nets[1]![0]!]!} = ${text.nets[part.nets[0]![0]!]!};`;
    const value = constantOf(part.type, view.netlist.library);
    if (value === undefined) return text.instance(part, init(part, cellModels));
    return `assign ${text.nets[part.nets[0]![0]!]!} = 1'b${+value};`;
  };
  const paragraph = (...kinds: PartType['kind'][]): string[] =>
    view.parts.filter(({ type }) => kinds.includes(type.kind)).map(statement);
  return text.around(
    [paragraph('flip-flop'), paragraph('memory', 'module', 'element'), paragraph('cell')],
    !cellModels,
  );
}

/** A real flip-flop has the parameter only in our model. */
function init(part: Part, cellModels: boolean): string {
  if (part.type.kind !== 'flip-flop' || !(cellModels || part.type.cell.generic)) return '';
  const value = initOf(part);
  return value === false ? '' : `#(.INIT(1'b${value ? 1 : 'x'})) `;
}
