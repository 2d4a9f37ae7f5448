import type { Range } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { type DiagnosticList, didYouMean, fail, limits } from '@decksmith/source';
import { checkWidth, failQuietly, failTwice } from '../errors.ts';
import type { Token } from '../lexer.ts';
import type { Bounds } from '../syntax.ts';
import { type Entry, nounOf } from './model.ts';

/** The names of a system, a unit, a module or a `for`. */
export class Scope {
  /** A name without an entry is one whose declaration is at fault, so that its uses are no further errors. */
  private readonly entries = new Map<string, { readonly name: Token; readonly entry?: Entry }>();

  constructor(
    readonly diagnostics: DiagnosticList,
    private readonly parent?: Scope,
  ) {}

  declare<Made extends Entry>(name: Token, make: () => Made): Made | undefined {
    return this.diagnostics.attempt(() => {
      const earlier = this.entries.get(name.text);
      if (earlier) failTwice(name, earlier.name);
      const entry = this.diagnostics.attempt(make);
      this.entries.set(name.text, entry ? { name, entry } : { name });
      return entry;
    });
  }

  peek(name: string): Entry | undefined {
    return this.lookUp(name)?.entry;
  }

  get(name: Token): Entry {
    const found = this.lookUp(name.text);
    if (found) return found.entry ?? failQuietly();
    const hint =
      didYouMean(name.text, this.names()) ??
      'a unit or a module knows its own names, the constants of the system, and the units';
    fail('undeclared', name.span, `${name.text} is not declared`, { hint });
  }

  /** A number, or the name of a constant. */
  integer(token: Token): bigint {
    if (token.type === 'number') return numberOf(token);
    const entry = this.get(token);
    if (entry.kind === 'constant') return entry.value;
    fail('not-constant', token.span, `${token.text} is ${nounOf(entry)}, not a constant`, {
      hint: 'write a number or the name of a constant; to pick a bit by a value, shift with shr',
    });
  }

  range(bounds: Bounds): Range {
    const [left, right] = [this.integer(bounds.first), this.integer(bounds.last)];
    if (left > right)
      fail('out-of-range', bounds.span, `${quote(bounds)} runs downward`, { hint: 'write the smaller number first' });
    if (right >= limits.memoryWords)
      fail('limit', bounds.span, `${quote(bounds)} goes beyond ${limits.memoryWords - 1}`, {
        hint: 'write a smaller number',
      });
    return { left: Number(left), right: Number(right) };
  }

  private lookUp(name: string): { readonly entry?: Entry } | undefined {
    return this.entries.get(name) ?? this.parent?.lookUp(name);
  }

  private names(): string[] {
    return [...this.entries.keys(), ...(this.parent?.names() ?? [])];
  }
}

export function numberOf(token: Token): bigint {
  if (!/^(?:\d+|\$[\dA-F]+)$/i.test(token.text)) {
    fail('bad-constant', token.span, `${quote(token)} is no number`, {
      hint: 'a number is decimal, or hexadecimal after a dollar sign: 255 or $FF',
    });
  }
  checkWidth(token.text.length, token);
  const value = BigInt(token.text.replace('$', '0x'));
  checkWidth(value.toString(2).length, token);
  return value;
}
