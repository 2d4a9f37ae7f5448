import { bitLength, constant, type Range } from '@decksmith/ir';
import { toArray } from '@decksmith/parser-kit';
import { fail, plural, type Span } from '@decksmith/source';
import { quote } from '../errors.ts';
import type * as syntax from '../syntax.ts';
import { constantOf } from './constants.ts';
import type { Expression, Facility, Input, Network, Place } from './model.ts';
import { type Entry, isFacility, kindOf, type Names } from './names.ts';

/** What a reference names, with all of its subscripts. */
interface Found {
  readonly entry: Entry;
  readonly subscripts: readonly syntax.Subscript[];
  /** The subscript that is written as part of the name. */
  readonly joined: Expression | undefined;
}

export const declaredAs = ({ name, words, bits }: Facility): string =>
  `${name}[${[words, bits].flatMap((range) => (range ? [`${range.left}:${range.right}`] : [])).join()}]`;

/** Resolves the expressions of one definition or state. */
export class Expressions {
  readonly reads = new Set<Facility | Network>();
  /** How many times it has met an INPUT that stores. */
  stores = 0;

  /** @param self The terminal that is being defined. */
  constructor(
    readonly names: Names,
    private readonly formals: readonly string[] = [],
    private readonly self?: { readonly name: string; readonly bits: Range | undefined; readonly span: Span },
  ) {}

  resolve(node: syntax.Expression): Expression {
    return this.names.meter.nested(node.span, () => this.resolveNode(node));
  }

  /** @param role What is done with it, as in "X is a parameter, and cannot ...". */
  find(reference: syntax.Reference, role: string, code: 'bad-reference' | 'bad-target'): Found {
    const { name, subscripts, span } = reference;
    if (this.formals.includes(name.text)) {
      fail(code, span, `${name.text} is a parameter, and cannot ${role}`, {
        hint: 'a parameter is only a value; store it in a facility first',
      });
    }
    if (name.text === this.self?.name) {
      fail('recursion', span, `${name.text} is defined by itself`, { hint: 'keep the earlier value in a register' });
    }
    const stem = this.names.stemOf(name.text);
    const joined: Expression | undefined = stem && {
      kind: 'constant',
      value: constant(stem.subscript, bitLength(stem.subscript)),
      span: name.span,
    };
    const hint = 'declare it under REGISTER, MEMORY, TERMINAL or OPERATION';
    return { entry: stem?.entry ?? this.names.get(name, hint), subscripts, joined };
  }

  /** The bits that a store, `@` or INPUT writes. */
  target(reference: syntax.Reference, role: string): Place {
    const found = this.find(reference, role, 'bad-target');
    const { entry } = found;
    if (isFacility(entry) && entry.kind !== 'input') return this.place(entry, found, reference);
    fail('bad-target', reference.span, `${reference.name.text} is ${kindOf(entry)}, and cannot ${role}`, {
      hint: 'only a register, a memory, or a terminal that is declared without a function takes a value',
    });
  }

  input({ items, span }: syntax.Transput): Input {
    const targets = items.map((item): Input['targets'][number] => {
      if (item.name.text === this.self?.name && !item.values && !item.subscripts.length)
        return { ...this.self, kind: 'self' };
      const place = this.target(item, 'be read by INPUT');
      place.facility.writes.add('input');
      this.stores++;
      return place;
    });
    return { kind: 'input', targets, span };
  }

  values({ name, values = [], span }: syntax.Reference, count: number): Expression[] {
    if (values.length === count) return values.map((value) => this.resolve(value));
    const given = values.length ? `is given ${values.length}` : 'is given none';
    fail(
      'argument-count',
      span,
      `${name.text} takes ${count ? plural(count, 'argument') : 'no arguments'}, but ${given}`,
      {
        hint: count ? 'give a value for each parameter, in parentheses' : 'a subscript is written in brackets',
      },
    );
  }

  private resolveNode(node: syntax.Expression): Expression {
    const { span } = node;
    switch (node.kind) {
      case 'constant':
        return { kind: 'constant', value: constantOf(node.token), span };
      case 'reference':
        return this.reference(node);
      case 'unary':
      case 'reduction':
        return { ...node, operand: this.resolve(node.operand) };
      case 'series': {
        const first = this.resolve(node.first);
        const rest = toArray(node.rest).map(({ sign, operand }) => ({ sign, operand: this.resolve(operand) }));
        return { kind: 'series', first, rest, span };
      }
      case 'choice':
        if (node.cases.length < 2) {
          fail('syntax', span, 'a conditional expression needs two cases or more', {
            hint: 'add the value that it has otherwise',
          });
        }
        return { ...node, selector: this.resolve(node.selector), cases: node.cases.map((item) => this.resolve(item)) };
      case 'transput':
        if (node.word.type === 'INPUT') return this.input(node);
        fail('misplaced', span, 'OUTPUT has no value', { hint: 'make it an action of its own' });
    }
  }

  private reference(node: syntax.Reference): Expression {
    const { name, span } = node;
    const index = this.formals.indexOf(name.text);
    const failSubscripted = (text: string, kind: string): never =>
      fail('bad-reference', span, `${text} is ${kind}, and cannot be subscripted`, {
        hint: `take its bits with HEAD and TAIL, as in ${text} HEAD 3 TAIL 1`,
      });
    if (index >= 0) {
      if (node.subscripts.length) failSubscripted(name.text, 'a parameter');
      this.values(node, 0);
      return { kind: 'formal', index, span };
    }
    const stem = name.text.replace(/\d{1,15}$/, '');
    if (this.formals.includes(stem) && !this.names.has(name.text)) failSubscripted(stem, 'a parameter');

    const found = this.find(node, 'be read', 'bad-reference');
    const { entry } = found;
    if (!('bits' in entry)) {
      fail('bad-reference', span, `${name.text} is ${kindOf(entry)}, and has no value`, {
        hint: 'an expression reads registers, memories and terminals',
      });
    }
    this.reads.add(entry);
    if (entry.kind !== 'network') return this.place(entry, found, node);
    if (found.joined ?? found.subscripts.length) failSubscripted(entry.name, kindOf(entry));
    if (entry.stores) this.stores++;
    return { kind: 'network', network: entry, values: this.values(node, entry.formals), span };
  }

  private place(facility: Facility, { subscripts, joined }: Found, node: syntax.Reference): Place {
    const { name, words, bits } = facility;
    const { span } = node;
    this.values(node, 0);
    const all = [
      ...(joined ? [{ left: joined, right: undefined }] : []),
      ...subscripts.map(({ left, right }) => ({ left: this.resolve(left), right: right && this.resolve(right) })),
    ];
    const refuse = (problem: string): never =>
      fail('bad-reference', span, `${name} ${problem}`, {
        hint: bits ? `it is declared as ${declaredAs(facility)}` : 'it is declared as one bit',
      });
    const most = words ? 2 : bits ? 1 : 0;
    if (all.length > most) refuse(most ? `takes ${plural(most, 'subscript')} at most` : 'cannot be subscripted');
    const word = words && (all.shift() ?? refuse('has two dimensions, and needs the subscript of a word'));
    if (word?.right) refuse('is read and written one word at a time, so its first subscript cannot be a field');
    const [field] = all;
    checkLiteral(word?.left, words, facility, 'word');
    for (const end of [field?.left, field?.right]) checkLiteral(end, bits, facility, 'bit');
    return { kind: 'place', facility, word: word?.left, left: field?.left, right: field?.right, span };
  }
}

function checkLiteral(subscript: Expression | undefined, range: Range | undefined, of: Facility, noun: string): void {
  if (subscript?.kind !== 'constant' || !range) return;
  const { value } = subscript.value;
  if (value >= Math.min(range.left, range.right) && value <= Math.max(range.left, range.right)) return;
  fail(
    'out-of-range',
    subscript.span,
    `${of.name} has no ${noun} ${bitLength(value) > 64 ? quote(subscript) : value}`,
    {
      hint: `it is declared as ${declaredAs(of)}`,
    },
  );
}
