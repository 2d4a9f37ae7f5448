/** Applies the type rules to expressions, and takes their values apart into the nodes of a circuit. */
import { type Meter, quote, toArray } from '@decksmith/parser-kit';
import { fail, type Span } from '@decksmith/source';
import type { Code, Leaf, Match, Node, NodeId, Role } from './circuit.ts';
import { failQuietly } from './errors.ts';
import type { Arm, Chooser, Constant, Expression, Let, Name } from './syntax.ts';
import { type Enumeration, leafCount, type Product, type Type, type Types, typeText } from './types.ts';

export type Value =
  | { readonly type: Enumeration; readonly node: NodeId }
  | { readonly type: Product; readonly parts: readonly [Value, Value] };

export const leavesOf = (value: Value): NodeId[] => ('node' in value ? [value.node] : value.parts.flatMap(leavesOf));

export class Elaboration {
  readonly nodes: Node[] = [];
  /** Every LET, with the outermost marked. */
  readonly declared: { readonly name: Name; readonly value: Value; readonly isOutermost: boolean }[] = [];
  /** A name whose declaration is at fault has no value. */
  readonly scope = new Map<string, Value | undefined>();

  constructor(
    private readonly types: Types,
    private readonly meter: Meter,
  ) {}

  /** A value with a new node for each leaf, which are counted from the left. */
  make(type: Type, span: Span, roleOf: (leaf: number) => Role): Value {
    this.meter.spend(leafCount(type), span);
    let count = 0;
    const build = (part: Type): Value =>
      part.kind === 'product'
        ? { type: part, parts: [build(part.first), build(part.second)] }
        : { type: part, node: this.nodes.push({ ...roleOf(count++), type: part, span }) - 1 };
    return build(type);
  }

  declare({ name, initial, value: definition }: Let, isOutermost: boolean): void {
    const value = initial ? this.recursive(name, initial, definition) : this.value(definition);
    this.meter.spend(leafCount(value.type), name.span);
    this.declared.push({ name, value, isOutermost });
    this.scope.set(name.text, value);
  }

  value(node: Expression): Value {
    return this.meter.nested(node.span, () => {
      switch (node.kind) {
        case 'name':
          if (this.scope.has(node.text)) return this.scope.get(node.text) ?? failQuietly();
          return this.constant(node, 'value');
        case 'bottom':
          return this.constant(node);
        case 'pair':
          return this.pair(this.value(node.first), this.value(node.second), node.span);
        case 'index':
          return this.part(node);
        case 'delay': {
          const [initial, input] = [this.constant(node.initial), this.value(node.input)];
          requireType(input.type, node.input, initial.type, "the DELAY's first value");
          const [codes, inputs] = [this.codesOf(initial), leavesOf(input)];
          return this.make(input.type, node.span, (at) => ({ kind: 'delay', initial: codes[at], input: inputs[at]! }));
        }
        case 'chain':
          return this.chain(toArray(node.links), node.last);
      }
    });
  }

  private pair(first: Value, second: Value, span: Span): Value {
    return { type: this.types.product(first.type, second.type, span), parts: [first, second] };
  }

  private part({ of, index }: Extract<Expression, { kind: 'index' }>): Value {
    const whole = this.value(of);
    if (index.text !== '1' && index.text !== '2') {
      fail('out-of-range', index.span, `a pair has no part ${quote(index)}`, {
        hint: 'the parts are 1 and 2; the last of (a, (b, c)) is [2][2]',
      });
    }
    if ('parts' in whole) return whole.parts[index.text === '1' ? 0 : 1];
    fail('type-mismatch', of.span, `${quote(of)} has the type ${whole.type.name}, which has no parts`, {
      hint: 'only a pair can be indexed',
    });
  }

  private constant(node: Constant, what = 'constructor'): Value {
    const { span } = node;
    if (node.kind === 'bottom')
      return this.make(this.types.typeOf(node.type), span, () => ({ kind: 'constant', code: undefined }));
    if (node.kind === 'pair')
      return this.meter.nested(span, () => this.pair(this.constant(node.first), this.constant(node.second), span));
    if (this.scope.has(node.text) && !this.types.find(node))
      fail('not-constant', span, `${node.text} is not a constant`, { hint: 'write constructors, or ?type' });
    const found = this.types.get(node, what, this.scope.keys());
    if (found.kind === 'constructor')
      return this.make(found.type, span, () => ({ kind: 'constant', code: found.code }));
    fail('bad-reference', span, `${node.text} is a type, not a value`, {
      hint: `its undefined value is ?${node.text}`,
    });
  }

  private codesOf(constant: Value): Code[] {
    return leavesOf(constant).map((id) => (this.nodes[id] as Extract<Leaf, { kind: 'constant' }>).code);
  }

  private recursive(name: Name, initial: Constant, definition: Expression): Value {
    const start = this.constant(initial);
    if (this.codesOf(start).some((code) => code !== undefined)) {
      fail('bad-constant', initial.span, 'the search for a fixed point must start from the undefined value', {
        hint: 'write ?type for each part; a first value in time belongs in a DELAY',
      });
    }
    // The nodes of the start have no other use, so they become the ends of the feedback.
    this.scope.set(name.text, start);
    const value = this.value(definition);
    requireType(value.type, definition, start.type, 'its INIT');
    const sources = leavesOf(value);
    leavesOf(start).forEach((id, at) => {
      const { type, span } = this.nodes[id] as Leaf;
      this.nodes[id] = { kind: 'feedback', source: sources[at]!, type, span };
    });
    return value;
  }

  private chain(links: readonly (Let | Arm)[], last: Expression): Value {
    const { scope } = this;
    const restorers: (() => unknown)[] = [];
    const arms: { arm: Arm; match: Match; then: Value }[] = [];
    try {
      for (const link of links) {
        if (link.kind === 'arm') {
          const match = this.match(link.chooser, this.value(link.subject));
          arms.push({ arm: link, match, then: this.value(link.then) });
          continue;
        }
        const { text } = link.name;
        const hidden = scope.get(text);
        restorers.push(scope.has(text) ? () => scope.set(text, hidden) : () => scope.delete(text));
        this.declare(link, false);
      }
      return arms.reduceRight((otherwise, { arm, match, then }) => {
        requireType(then.type, arm.then, otherwise.type, 'what follows ELSE');
        const test = this.nodes.push({ kind: 'test', match, isShared: 'parts' in then, span: arm.span }) - 1;
        const [yes, no] = [leavesOf(then), leavesOf(otherwise)];
        return this.make(then.type, arm.span, (at) => ({ kind: 'select', test, then: yes[at]!, otherwise: no[at]! }));
      }, this.value(last));
    } finally {
      for (const restore of restorers.reverse()) restore();
    }
  }

  private match(chooser: Chooser, value: Value): Match {
    return this.meter.nested(chooser.span, (): Match => {
      if (chooser.kind === 'either')
        return { kind: 'any', parts: toArray(chooser.choosers).map((one) => this.match(one, value)) };
      if (chooser.kind === 'name') {
        const found = this.types.get(chooser, 'constructor or type');
        requireType(found.kind === 'constructor' ? found.type : found, chooser, value.type, 'what it is matched with');
        return found.kind === 'constructor'
          ? { kind: 'is', leaf: leavesOf(value)[0]!, code: found.code }
          : { kind: 'all', parts: [] };
      }
      if ('parts' in value)
        return {
          kind: 'all',
          parts: [this.match(chooser.first, value.parts[0]), this.match(chooser.second, value.parts[1])],
        };
      fail(
        'type-mismatch',
        chooser.span,
        `${quote(chooser)} is a pair, but what it is matched with has the type ${value.type.name}`,
        {
          hint: 'a chooser has the shape of its value',
        },
      );
    });
  }
}

function requireType(type: Type, node: { readonly span: Span }, wanted: Type, other: string): void {
  if (type === wanted) return;
  fail(
    'type-mismatch',
    node.span,
    `${quote(node)} has the type ${typeText(type)}, but ${other} has ${typeText(wanted)}`,
    {
      hint: 'the two must have the same enumerations, paired in the same way',
    },
  );
}
