import {
  type Action,
  addTo,
  type BlockId,
  branchesOf,
  type Design,
  type Expr,
  expressionsOf,
  facilityOf,
  isChoice,
  isOnes,
  NameTable,
  ref,
  shapeText,
  type Statement,
  type States,
} from '@decksmith/ir';
import { ExpressionWriter } from './expression.ts';
import { facilityTable } from './facility-table.ts';
import { type Notation, notationFor } from './notation.ts';

export interface ListingOptions {
  readonly notation: Notation;
  /** The first line's comment. */
  readonly title: string;
}

/** The facility table, then each module's equations. The listing is itself a DDL deck with the same behaviour. */
export function writeListing(given: Design, { notation, title }: ListingOptions): string {
  const design = withoutCase(withOutputsDeclared(given));
  const exprs = [...expressionsIn(design.bodies.flat()), ...design.aliases.map(({ value }) => value)];
  const writer = new ExpressionWriter(design.facilities, notationFor(notation, exprs));
  const { tags, comment } = writer.signs;
  /** In the other notations, a period or a tag of its own closes a block. */
  const end = (name: string, ...otherwise: string[]): string[] => (writer.isFujitsu ? [`<END> ${name}.`] : otherwise);
  const automata = design.bodies.map((body) => body.find((statement) => statement.kind === 'states'));
  const names = new NameTable([...design.facilities, ...design.aliases].map(({ name }) => name));
  const lines = [
    comment('Facility table'),
    ...facilityTable(design, new Set(automata.flatMap((states) => states?.register ?? [])), writer),
  ];

  for (const [block, statements] of groupByModule(design, automata)) {
    const { kind, name } = design.blocks[block]!;
    const states = automata[block];
    const where = block === 0 ? '' : ` of ${kind} ${name}`;
    const connections = statements.filter(
      (statement) => actionsIn([statement]).every(({ kind }) => kind === 'connect') && statement !== states,
    );
    const connected = new Set(connections);
    const others = statements.filter((statement) => !connected.has(statement) && statement !== states);
    const operations = new OperationWriter(design, writer, states ? [...others, states] : others);
    if (connections.length)
      lines.push(
        '',
        comment(`Boolean equations${where}`),
        ...operations.list(connections, `${tags.connections} `, '.'),
      );
    if (states) {
      const register = design.facilities[states.register]!;
      lines.push(
        '',
        comment(`Operations${where}`),
        `${tags.automaton} ${register.name}${shapeText(register.shape)}:${operations.head}`,
      );
      lines.push(...operations.list(others, '  ', ''), ...operations.states(states), ...end(register.name, '<ENDAU>'));
    } else if (others.length) {
      const holder = names.claim(`${name}_transfers`);
      lines.push('', comment(`Register-transfer equations${where}`), `${tags.automaton} ${holder}:${operations.head}`);
      lines.push(...operations.list(others, '     ', '.'), ...end(holder));
    }
  }
  return [
    comment(title),
    `${tags.system} ${design.name}:`,
    '',
    ...lines.map((line) => line && `  ${line}`),
    ...end(design.name, '<ENDSY>'),
    '',
  ].join('\n');
}

/** An output that is neither a facility nor an alias becomes a terminal. */
function withOutputsDeclared(design: Design): Design {
  const names = new Set([...design.facilities, ...design.aliases].map(({ name }) => name));
  const facilities = [...design.facilities];
  const connections = design.outputs.flatMap(({ value, ...named }): Statement[] => {
    if (names.has(named.name)) return [];
    const target = ref(facilities.push({ ...named, kind: 'terminal' }) - 1, named.width);
    return [{ kind: 'connect', target: [target], source: value, span: named.span }];
  });
  return { ...design, facilities, bodies: design.bodies.with(0, [...design.bodies[0]!, ...connections]) };
}

/** DDL ignores case, so names that differ in nothing else get a number. Ports are the first to keep theirs. */
function withoutCase(design: Design): Design {
  const [names, chosen] = [new NameTable(), new Map<string, string>()];
  const renamed = <Item extends { readonly name: string }>(item: Item): Item => {
    if (!chosen.has(item.name)) chosen.set(item.name, names.claimInAnyCase(item.name));
    return { ...item, name: chosen.get(item.name)! };
  };
  design.facilities.filter(({ kind }) => kind === 'input').forEach(renamed);
  const outputs = design.outputs.map(renamed);
  return { ...design, outputs, facilities: design.facilities.map(renamed), aliases: design.aliases.map(renamed) };
}

/** An operator's or automaton's statements count as its module's, unless the automaton still has its states. */
function groupByModule(design: Design, automata: readonly (States | undefined)[]): Map<BlockId, Statement[]> {
  const groups = new Map<BlockId, Statement[]>();
  const owners: BlockId[] = [];
  design.blocks.forEach(({ kind, parent }, block) => {
    const inAutomaton = parent !== undefined && automata[owners[parent]!] !== undefined;
    owners[block] =
      parent === undefined || automata[block] || (kind === 'module' && !inAutomaton) ? block : owners[parent]!;
    for (const statement of design.bodies[block]!) addTo(groups, owners[block], statement);
  });
  return groups;
}

function actionsIn(statements: readonly Statement[]): Action[] {
  return statements.flatMap((statement) =>
    isChoice(statement) ? branchesOf(statement).flatMap(({ body }) => actionsIn(body)) : [statement],
  );
}

function expressionsIn(statements: readonly Statement[]): Expr[] {
  return statements.flatMap((statement) => {
    if (!isChoice(statement)) return expressionsOf(statement);
    const tested =
      statement.kind === 'if' ? [statement.condition] : statement.kind === 'select' ? [statement.subject] : [];
    return [...tested, ...branchesOf(statement).flatMap(({ body }) => expressionsIn(body))];
  });
}

class OperationWriter {
  /** The clock that all the transfers share, written as a head's condition. */
  readonly head: string;

  constructor(
    private readonly design: Design,
    private readonly writer: ExpressionWriter,
    statements: readonly Statement[],
  ) {
    const enables = actionsIn(statements).flatMap((action) => (action.kind === 'connect' ? [] : [action.enable]));
    const [first] = enables;
    const isClock = first?.op === 'ref' && design.facilities[first.facility]!.kind === 'clock';
    this.head =
      isClock && new Set(enables.map((enable) => writer.write(enable))).size === 1 ? ` ${writer.write(first)}:` : '';
  }

  list(statements: readonly Statement[], opening: string, closing: string): string[] {
    return statements.map((statement, index) => {
      const margin = index === 0 ? opening : ' '.repeat(opening.length);
      return margin + this.operation(statement) + (index < statements.length - 1 ? ',' : closing);
    });
  }

  states({ states }: States): string[] {
    const lines = states.map(({ state, body }) => {
      const { name, code } = facilityOf(this.design, state, 'state');
      return `${name}(${code}): ${this.operations(body)}.`;
    });
    const tag = this.writer.signs.tags.states;
    if (this.writer.isFujitsu) return [`  ${tag}`, ...lines.map((line) => `    ${line}`), '  <END>.'];
    return lines.map(
      (line, index) => `  ${index === 0 ? tag : '    '} ${line}${index === lines.length - 1 ? '.' : ''}`,
    );
  }

  private operations(body: readonly Statement[]): string {
    return body.map((statement) => this.operation(statement)).join(', ');
  }

  private operation(statement: Statement): string {
    const { writer } = this;
    const sign = writer.signs.condition;
    const otherwise = (body: readonly Statement[]): string => (body.length ? `; ${this.operations(body)}` : '');
    switch (statement.kind) {
      case 'if':
        return `${sign}${writer.write(statement.condition)}${sign} ${this.operations(statement.then)}${otherwise(statement.otherwise)}.`;
      case 'select': {
        const empty = `${sign}0${sign}.`;
        if (!statement.cases.length) return this.operations(statement.otherwise) || empty;
        const cases = statement.cases.map(
          ({ values, body }) => `#${values.join(' #')} ${this.operations(body) || empty}`,
        );
        return `!${writer.write(statement.subject)} ${cases.join(' ')}${otherwise(statement.otherwise)}.`;
      }
      case 'states':
        return branchesOf(statement)
          .map(({ test, body }) => `${sign}${writer.write(test)}${sign} ${this.operations(body)}.`)
          .join(', ');
      case 'connect':
        return `${writer.target(statement.target)} = ${writer.source(statement.source)}`;
      case 'transfer':
      case 'store':
      case 'goto':
        if (this.head || isOnes(statement.enable)) return this.transfer(statement);
        return `${sign}${writer.write(statement.enable)}${sign} ${this.transfer(statement)}.`;
    }
  }

  private transfer(action: Exclude<Action, { kind: 'connect' }>): string {
    const { writer, design } = this;
    if (action.kind === 'goto') return `${writer.signs.goto}${design.facilities[action.state]!.name}`;
    const target =
      action.kind === 'store'
        ? `${design.facilities[action.memory]!.name}(${writer.address(action.memory, action.address)})`
        : writer.target(action.target);
    return `${target} ${writer.signs.transfer} ${writer.source(action.source)}`;
  }
}
