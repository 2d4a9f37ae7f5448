import { type Argument, type Design, type Element, NameTable, type Statement } from '@decksmith/ir';
import type { Span } from '@decksmith/source';

/** The top, a call of a module, or an element. */
export interface Instance {
  /** Unique among its siblings. */
  readonly name: string;
  readonly definition: string;
  readonly parameters: readonly Argument[];
  readonly span: Span;
  readonly element: Element | undefined;
  readonly parent: Instance | undefined;
  readonly depth: number;
  readonly children: Instance[];
  /** The statements of all its blocks. */
  body: Statement[];
}

export interface InstanceTree {
  readonly top: Instance;
  /** Parents before their children. */
  readonly all: readonly Instance[];
  /** The module that each block is in, or else the top. */
  readonly ofBlock: readonly Instance[];
}

export function instanceTree({ blocks, bodies, elements }: Design): InstanceTree {
  const all: Instance[] = [];
  const siblings = new Map<Instance | undefined, NameTable>();
  const add = (parent: Instance | undefined, name: string, block: number, element?: Element): Instance => {
    const names = siblings.get(parent) ?? new NameTable();
    siblings.set(parent, names);
    const { definition = name, parameters = [], span } = blocks[block]!;
    const instance: Instance = {
      name: names.claim(name),
      definition: element?.name ?? definition,
      parameters: element ? [...element.inputPins, ...element.outputPins] : parameters,
      span,
      element,
      parent,
      depth: parent ? parent.depth + 1 : 0,
      children: [],
      body: [],
    };
    parent?.children.push(instance);
    all.push(instance);
    return instance;
  };

  const closed = new Set(elements.filter(({ isModule }) => isModule).map(({ block }) => block));
  const ofBlock: Instance[] = [];
  blocks.forEach(({ kind, name, parent }, id) => {
    const around = parent === undefined ? undefined : ofBlock[parent];
    const instance = !around || (kind === 'module' && !closed.has(id)) ? add(around, name, id) : around;
    ofBlock.push(instance);
    for (const statement of bodies[id]!) instance.body.push(statement);
  });
  for (const element of elements) {
    const { block, isModule, name } = element;
    add(ofBlock[block], isModule ? blocks[block]!.name : name, block, element);
  }
  return { top: all[0]!, all, ofBlock };
}

/** The instance at a depth on the way up from another, or that one itself if it is no deeper. */
export function ancestorAt(instance: Instance, depth: number): Instance {
  let at = instance;
  while (at.depth > depth) at = at.parent!;
  return at;
}

/** An instance contains itself. */
export const contains = (outer: Instance, inner: Instance): boolean => ancestorAt(inner, outer.depth) === outer;

/** The innermost instance that contains both. */
export function commonAncestor(a: Instance, b: Instance | undefined): Instance {
  let at = a;
  while (b && !contains(at, b)) at = at.parent!;
  return at;
}
