/** Flattens the modules of a file, whatever its format, and finds what each instance is an instance of. */
import { shapeWidth } from '@decksmith/ir';
import type { Library, Literal, Origin } from '@decksmith/logic';
import { didYouMean, fail, limits, listOf, type SourceFile, type Span, UsageError } from '@decksmith/source';
import { Instance, type Placement } from './cells/instance.ts';
import { cellsByName, type LibraryCells, placeLibraryCell } from './cells/library.ts';
import { placeYosysCell } from './cells/yosys.ts';
import { Circuit } from './circuit.ts';
import { type ModulePort, oneWayPorts } from './inout.ts';

export interface ImportOptions {
  /** The cells that the file uses and does not define. */
  readonly library?: Library | undefined;
  /** The model or module to read, where the file has several. */
  readonly top?: string | undefined;
}

export interface Module {
  readonly name: string;
  readonly span: Span;
  /** The file says that this is the one to read. */
  readonly isTop: boolean;
  readonly isBlackBox: boolean;
  /** The number of its statements. */
  readonly size: number;
  readonly instances: readonly { readonly type: string; readonly span: Span }[];
  /** Adds a copy of it to the circuit. The top module is no instance. */
  build(hierarchy: Hierarchy, prefix: string, instance?: Instance): ModulePort[];
}

export function flatten(
  file: SourceFile,
  list: readonly Module[],
  flat: boolean,
  { library, top }: ImportOptions,
): Circuit {
  const modules = new Map<string, Module>();
  for (const module of list) {
    const other = modules.get(module.name);
    if (other)
      fail('duplicate-name', module.span, `${module.name} is defined twice`, {
        related: [{ span: other.span, message: 'the first is here' }],
        hint: 'remove or rename one',
      });
    modules.set(module.name, module);
  }
  const root = top === undefined ? findTop(file, list) : modules.get(top);
  if (!root)
    throw new UsageError(
      `${file.name} has no module ${top!}`,
      didYouMean(top!, modules.keys()) ?? `it has ${listOf([...modules.keys()])}`,
    );
  if (root.isBlackBox) fail('no-system', root.span, `${root.name} is a black box, so there is nothing to build`);
  checkExpansion(root, modules);

  const circuit = new Circuit(root.name, flat);
  for (const { direction, ...port } of new Hierarchy(circuit, modules, library).build(root)) {
    if (direction === 'input') circuit.input(port);
    else circuit.outputs.push(port);
  }
  return circuit;
}

function findTop(file: SourceFile, modules: readonly Module[]): Module {
  const marked = modules.filter(({ isTop }) => isTop);
  const used = new Set<string | undefined>();
  // Yosys keeps the original of a module beside its copies for other parameters, such as `$paramod\NAME\P=1`.
  for (const { instances } of marked.length ? [] : modules)
    for (const { type } of instances) used.add(type.startsWith('$paramod') ? type.split('\\')[1] : type).add(type);
  const [first = modules[0], ...others] = marked.length
    ? marked
    : modules.filter(({ name, isBlackBox }) => !isBlackBox && !used.has(name));
  if (!first) fail('no-system', file.span(0), 'the file has no module');
  if (others.length)
    fail(
      'several-systems',
      others[0]!.span,
      `${listOf(
        [first, ...others].map(({ name }) => name),
        'or',
      )} could be the top module`,
      {
        hint: 'choose one with --top',
      },
    );
  return first;
}

/** Counts what flattening would add, before any of it is built. */
function checkExpansion(root: Module, modules: ReadonlyMap<string, Module>): void {
  const measures = new Map<Module, { size: number; depth: number }>();
  const path: string[] = [];
  const measure = (module: Module): { size: number; depth: number } => {
    const total = { size: module.size + 1, depth: 1 };
    path.push(module.name);
    for (const { type, span } of module.instances) {
      const inner = modules.get(type);
      if (!inner) continue;
      if (path.includes(type))
        fail('recursion', span, `${type} contains itself: ${[...path.slice(path.indexOf(type)), type].join(' > ')}`);
      const known = measures.get(inner);
      if (path.length + (known?.depth ?? 1) > limits.nesting)
        fail('limit', span, `modules are nested more than ${limits.nesting} deep`);
      const { size, depth } = known ?? measure(inner);
      total.size += size;
      total.depth = Math.max(total.depth, depth + 1);
    }
    path.pop();
    measures.set(module, total);
    return total;
  };
  const { size } = measure(root);
  if (size - [...measures.keys()].reduce((sum, module) => sum + module.size, 0) > limits.expansion)
    fail('limit', root.span, `the instances in ${root.name} add more than ${limits.expansion} statements`);
}

export class Hierarchy {
  readonly cells: LibraryCells;

  constructor(
    readonly circuit: Circuit,
    readonly modules: ReadonlyMap<string, Module>,
    private readonly library: Library | undefined,
  ) {
    this.cells = cellsByName(library);
  }

  /** Adds a copy of a module, and returns its ports. */
  build(module: Module, instance?: Instance): ModulePort[] {
    const ports = module.build(this, instance ? `${instance.name}.` : '', instance);
    instance?.namePins(ports.map(({ name }) => name));
    return oneWayPorts(this.circuit, ports, module.isBlackBox);
  }

  /** A module of the file comes before a library's cell, unless it is only a black box. */
  place(placement: Placement): void {
    const instance = new Instance(this.circuit, placement);
    const { type } = placement;
    const [module, cell] = [this.modules.get(type), this.cells.get(type)];
    if (module && !module.isBlackBox) this.connect(instance, module);
    else if (cell && !(module && 'generic' in cell)) placeLibraryCell(instance, cell);
    else if (type.startsWith('$') && !(module && type.startsWith('$paramod'))) placeYosysCell(instance);
    else if (module) this.expose(instance, module);
    else this.refuseUnknown(type, placement.span);
    instance.checkPins();
  }

  refuseUnknown(type: string, span: Span): never {
    const { library } = this;
    fail(
      'unknown-cell',
      span,
      library ? `neither the file nor the library ${library.name} defines ${type}` : `the file does not define ${type}`,
      {
        hint:
          didYouMean(type, [...this.modules.keys(), ...this.cells.keys()])?.concat(
            ' If not, give its library with --lib',
          ) ?? 'give the library that has this cell with --lib',
      },
    );
  }

  private connect(instance: Instance, module: Module): void {
    const { flops, nets } = this.circuit;
    const flopsBefore = flops.length;
    const ports = this.build(module, instance);
    // A port may be listed twice, or as both an input and an output.
    const connected = new Set<string>();
    for (const { name, direction, bits } of ports) {
      const outer = connected.has(name) ? undefined : instance.connection(name, bits.length);
      connected.add(name);
      outer?.forEach((net, at) => {
        const inner = bits[at]!;
        if (direction === 'input') this.circuit.drive(inner, net, instance.span);
        else this.circuit.drive(net, inner, instance.span);
        // The net outside has the better name, also for the state of a module that is one flip-flop.
        if (nets[net >> 1]?.generated === false && nets[inner >> 1]) nets[inner >> 1]!.generated = true;
        const flop = flops.length === flopsBefore + 1 ? flops[flopsBefore] : undefined;
        if (flop?.net === inner) Object.assign(flop, { net, span: instance.span });
      });
    }
  }

  /** What a black box drives is an input of the circuit, and what it reads is an output. */
  private expose(instance: Instance, module: Module): void {
    const ports = this.build(module, instance);
    for (const { name, direction, shape, bits: own } of ports) {
      const bits = instance.connection(name, own.length);
      if (!bits) continue;
      const pinName = `${instance.name}_${name}`;
      const port = { name: pinName, shape, ...this.wireOf(bits), span: instance.span, bits, pinName };
      if (direction === 'input') this.circuit.outputs.push(port);
      else this.circuit.input(port);
    }
  }

  /** The wire that some bits are all of, in order, if the user named it. */
  private wireOf(bits: readonly Literal[]): Origin | undefined {
    const nets = bits.map((bit) => (bit & 1 ? undefined : this.circuit.nets[bit >> 1]));
    const wire = nets[0]?.terminal;
    const isWhole = nets.every((net, at) => net?.terminal === wire && net?.offset === at && !net.generated);
    return isWhole && shapeWidth(wire!.shape) === bits.length ? wire : undefined;
  }
}
