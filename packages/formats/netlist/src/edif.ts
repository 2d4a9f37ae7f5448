import { flatRange, NameTable, shapeWidth } from '@decksmith/ir';
import type { Netlist } from '@decksmith/logic';
import { type ModuleView, viewOf } from './view/design.ts';
import { initOf, type Part, type PartType } from './view/parts.ts';
import { type BusPort, busPorts } from './view/ports.ts';

const CELLS = 'CELLS';
const DESIGN = 'DESIGN';
const VIEW = 'NETLIST';
/** The standard allows 255 characters, and a number may follow. */
const LONGEST_STEM = 240;

/**
 * EDIF 2.0.0: an external library of the cells, memories and elements, then a library of the modules, each before its
 * first use. It has no `status`, whose time stamp would make two runs differ.
 */
export function writeEdif(netlist: Netlist): string {
  const { top, modules, leaves } = viewOf(netlist);
  const types = new Identifiers();
  const scopes = new Map<string, Identifiers>();
  const cell = (name: string, shown: string, ports: readonly Omit<BusPort, 'bits'>[], contents: string[]): string => {
    const declarations = ports.map((port) => `          ${portText(port, scopeOf(name))}`);
    return [
      `    (cell ${types.define(name, shown)} (cellType GENERIC)`,
      `      (view ${VIEW} (viewType NETLIST)`,
      `${['        (interface', ...declarations].join('\n')})`,
      ...contents,
      '      ))',
    ].join('\n');
  };
  const scopeOf = (type: string): Identifiers => scopes.get(type) ?? scopes.set(type, new Identifiers()).get(type)!;
  const library = (head: string, cells: string[]): string =>
    [`  (${head} (edifLevel 0) (technology (numberDefinition))`, ...cells, '  )'].join('\n');

  const external = leaves.map((type) => cell(type.name, 'cell' in type ? type.cell.name : type.name, type.pins, []));
  const defined = [...modules.values()].map((view) =>
    cell(view.name, view.name, busPorts(view.ports, 'EDIF'), contentsOf(view, types, scopeOf)),
  );
  const name = types.define(top.name);
  return [
    `(edif ${name} (edifVersion 2 0 0) (edifLevel 0) (keywordMap (keywordLevel 0))`,
    library(`external ${CELLS}`, external),
    library(`library ${DESIGN}`, defined),
    `  (design ${name} (cellRef ${types.of(top.name)} (libraryRef ${DESIGN}))))\n`,
  ].join('\n');
}

/** Member 0 of an array is its leftmost bit, and the name after `rename` ends in the range. */
function portText({ name, shape, direction }: Omit<BusPort, 'bits'>, scope: Identifiers): string {
  const range = flatRange(shape);
  const text = range
    ? `(array ${scope.define(name, `${name}[${range.left}:${range.right}]`)} ${shapeWidth(shape)})`
    : scope.define(name);
  return `(port ${text} (direction ${direction.toUpperCase()}))`;
}

function contentsOf(view: ModuleView, types: Identifiers, scopeOf: (type: string) => Identifiers): string[] {
  const own = scopeOf(view.name);
  const joined = view.names.map((): string[] => []);
  const join = (port: string, isArray: boolean, bits: readonly number[], owner = ''): void =>
    bits.forEach((net, offset) => {
      joined[net]!.push(`(portRef ${isArray ? `(member ${port} ${bits.length - 1 - offset})` : port}${owner})`);
    });
  for (const { name, shape, bits } of busPorts(view.ports, 'EDIF')) join(own.of(name), shape.length > 0, bits);

  const instances = view.parts.map((part) => {
    const { name, type, nets } = part;
    const [pins, owner] = [scopeOf(type.name), ` (instanceRef ${own.of(name)})`];
    type.pins.forEach((pin, index) => join(pins.of(pin.name), pin.shape.length > 0, nets[index]!, owner));
    return `          (instance ${own.define(name)} ${viewRef(type, types)}${properties(part)})`;
  });
  const netNames = new Identifiers();
  const nets = joined.flatMap((pins, net) =>
    pins.length ? [`          (net ${netNames.fresh(view.names[net]!)} (joined ${pins.join(' ')}))`] : [],
  );
  return ['        (contents', ...instances, ...nets, '        )'];
}

function viewRef({ name, kind }: PartType, types: Identifiers): string {
  return `(viewRef ${VIEW} (cellRef ${types.of(name)} (libraryRef ${kind === 'module' ? DESIGN : CELLS})))`;
}

function properties(part: Part): string {
  const value = initOf(part);
  return value === undefined ? '' : ` (property INIT (integer ${+value}))`;
}

/** The identifiers of one name space. They have only letters, digits and underscores, and their case means nothing. */
class Identifiers {
  private readonly taken = new NameTable();
  private readonly given = new Map<string, string>();

  of(name: string): string {
    if (!this.given.has(name)) this.given.set(name, this.claim(name));
    return this.given.get(name)!;
  }

  define(name: string, shown = name): string {
    return definition(this.of(name), shown);
  }

  /** Defines something that nothing refers to. */
  fresh(name: string): string {
    return definition(this.claim(name), name);
  }

  private claim(name: string): string {
    const stem = name.replace(/\W/g, '_').slice(0, LONGEST_STEM) || '_';
    const suffix = this.taken.claim(stem.toUpperCase()).slice(stem.length);
    return `${/^[A-Za-z]/.test(stem) ? '' : '&'}${stem}${suffix}`;
  }
}

/** A leading ampersand is no part of an identifier. */
function definition(identifier: string, name: string): string {
  return identifier === name && !name.startsWith('&') ? identifier : `(rename ${identifier} ${quoted(name)})`;
}

/** Between percent signs stand the codes of other characters, here those of UTF-8. */
function quoted(text: string): string {
  return `"${text.replace(/[^ !#$&-~]+/g, (run) => `%${new TextEncoder().encode(run).join(' ')}%`)}"`;
}
