/** The types of a program. Equal types are one object. */
import { failNesting, type Meter, toArray } from '@decksmith/parser-kit';
import { didYouMean, fail, limits, type Span } from '@decksmith/source';
import { failQuietly, TOO_MUCH } from './errors.ts';
import type { Name, TypeNode } from './syntax.ts';

export interface Enumeration {
  readonly kind: 'enumeration';
  readonly name: string;
  /** In the order of their codes. The code after the last is that of the undefined value. */
  readonly constructors: readonly string[];
}

export interface Product {
  readonly kind: 'product';
  readonly first: Type;
  readonly second: Type;
  readonly leaves: number;
  readonly depth: number;
}

export type Type = Enumeration | Product;

export interface Constructor {
  readonly kind: 'constructor';
  readonly type: Enumeration;
  readonly code: number;
}

/** Truth values, the true one first. In whichever order they are declared, hardware has 1 for that. */
const TRUTHS = new Set(['hi lo', 'high low', 'h l', 'true false', 't f', 'one zero', 'on off', 'yes no']);

export const leafCount = (type: Type): number => (type.kind === 'product' ? type.leaves : 1);
const depthOf = (type: Type): number => (type.kind === 'product' ? type.depth : 0);

export function typeText(type: Type, levels = 4): string {
  if (type.kind === 'enumeration') return type.name;
  if (levels === 0) return '...';
  const inner = (part: Type): string => (part.kind === 'product' ? `(${typeText(part, levels - 1)})` : part.name);
  return `${inner(type.first)} * ${inner(type.second)}`;
}

export class Types {
  /** The names in declarations that are at fault. */
  readonly lost = new Set<string>();
  private readonly declared = new Map<string, { readonly meaning: Type | Constructor; readonly span: Span }>();
  private readonly products = new Map<Type, Map<Type, Product>>();

  constructor(private readonly meter: Meter) {}

  get names(): Iterable<string> {
    return this.declared.keys();
  }

  enumerate(name: Name, written: readonly Name[]): void {
    const isReversed = TRUTHS.has(written.map(({ text }) => text.toLowerCase()).join(' '));
    const ordered = isReversed ? written.toReversed() : written;
    const type: Enumeration = { kind: 'enumeration', name: name.text, constructors: ordered.map(({ text }) => text) };
    this.declare(name, type);
    ordered.forEach((own, code) => this.declare(own, { kind: 'constructor', type, code }));
  }

  define(name: Name, definition: TypeNode): void {
    if (definition.kind === 'name' && !this.find(definition)) this.enumerate(name, [definition]);
    else this.declare(name, this.typeOf(definition));
  }

  find({ text }: Name): Type | Constructor | undefined {
    return this.declared.get(text)?.meaning;
  }

  /** @param what What the name should be, for the message. */
  get(name: Name, what: string, others: Iterable<string> = []): Type | Constructor {
    const found = this.find(name);
    if (found) return found;
    if (this.lost.has(name.text)) failQuietly();
    const known = [...this.names, ...others];
    const alike = known.find((other) => other.toUpperCase() === name.text.toUpperCase());
    fail('undeclared', name.span, `there is no ${what} named ${name.text}`, {
      hint: alike
        ? `case counts; did you mean ${alike}?`
        : (didYouMean(name.text, known) ?? 'declare it before its use'),
    });
  }

  /** `a * b * c` is `a * (b * c)`. */
  typeOf(node: TypeNode): Type {
    if (node.kind === 'product') {
      const factors = this.meter.nested(node.span, () => toArray(node.factors).map((factor) => this.typeOf(factor)));
      return factors.reduceRight((second, first) => this.product(first, second, node.span));
    }
    const found = this.get(node, 'type');
    if (found.kind !== 'constructor') return found;
    fail('bad-reference', node.span, `${node.text} is a constructor, not a type`, {
      hint: `its type is ${found.type.name}`,
    });
  }

  product(first: Type, second: Type, span: Span): Product {
    const known = this.products.get(first) ?? new Map<Type, Product>();
    this.products.set(first, known);
    const [leaves, depth] = [leafCount(first) + leafCount(second), 1 + Math.max(depthOf(first), depthOf(second))];
    if (depth > limits.nesting) failNesting(TOO_MUCH, span);
    if (leaves > limits.width)
      fail('limit', span, `the tuple has more than ${limits.width} leaves`, { hint: 'divide it into several' });
    if (!known.has(second)) known.set(second, { kind: 'product', first, second, leaves, depth });
    return known.get(second)!;
  }

  private declare({ text, span }: Name, meaning: Type | Constructor): void {
    const other = this.declared.get(text);
    if (other) {
      const [first, second] = [other.span, span].sort((a, b) => a.start - b.start) as [Span, Span];
      fail('duplicate-name', second, `${text} is declared twice`, {
        related: [{ span: first, message: 'it is first declared here' }],
        hint: 'all types and constructors need different names',
      });
    }
    this.declared.set(text, { meaning, span });
  }
}
