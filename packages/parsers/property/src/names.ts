/** What a name and its subscripts select in a design. */
import {
  type Alias,
  bitLength,
  codeOfSymbol,
  concat,
  constant,
  type Declarations,
  Directory,
  type Expr,
  type FacilityOf,
  memoryWord,
  plainName,
  type Problem,
  type Range,
  rangeLength,
  selectBits,
  shapeText,
  subscriptAt,
  subtract,
  type Symbols,
  zeroExtend,
} from '@decksmith/ir';
import { toArray } from '@decksmith/parser-kit';
import { fail, limits, plural, printable } from '@decksmith/source';
import { quote } from './errors.ts';
import type { Token } from './lexer.ts';
import { numeralValue } from './numbers.ts';
import type { Node, Reference, Subscript } from './syntax.ts';

export const isNumeric = ({ items }: Subscript): boolean =>
  items.every(({ kind }) => kind === 'number' || kind === 'range');

const spelling = ({ type, text }: Token): string => (type === 'quoted' ? text.slice(1, -1) : text);

export class Names {
  private readonly directory: Directory;
  private readonly tables: readonly Symbols[];

  constructor(private readonly design: Declarations) {
    this.directory = new Directory(design);
    this.tables = [...new Set(design.facilities.map(({ symbols }) => symbols))].filter((table) => table !== undefined);
  }

  /** Whether the design has something of this name that could take the subscript. */
  takes(name: Token, subscript: Subscript | undefined): boolean {
    const entry = this.find(spelling(name));
    return !('problem' in entry) && (!subscript || isNumeric(subscript) || this.memoryOf(entry) !== undefined);
  }

  /** The code of a symbol that is no name of the design's, if it has the same one wherever it occurs. */
  symbol(name: Token): bigint | undefined {
    const text = spelling(name);
    const codes = new Set(this.tables.flatMap((symbols) => codeOfSymbol(text, symbols) ?? []));
    if (codes.size !== 1) return undefined;
    const entry = this.find(text);
    return 'problem' in entry || text.startsWith('?') ? [...codes][0] : undefined;
  }

  select(reference: Reference, lowerAddress: (address: Node) => Expr): Expr {
    const { name } = reference;
    const subscripts = toArray(reference.subscripts);
    const entry = this.find(spelling(name));
    if ('problem' in entry) {
      const bits = this.loneBits(spelling(name), subscripts);
      return bits ?? fail('undeclared', name.span, printable(entry.problem), { hint: entry.hint });
    }
    const memory = this.memoryOf(entry);
    if (!memory) return bitsOf(entry, entry.value, subscripts);

    const [address, ...more] = subscripts[0]?.items ?? [];
    const size = `${entry.name} is a memory of ${plural(memory.words, 'word')}`;
    const { first = 0 } = memory;
    const hint = `name one word, from ${entry.name}[${first}] to ${entry.name}[${first + memory.words - 1}]; its bits follow in brackets of their own`;
    if (!address || address.kind === 'range' || more.length) fail('bad-reference', reference.span, size, { hint });
    const at = fromFirst(lowerAddress(address), first);
    if (at.op === 'const' && at.value >= memory.words) fail('out-of-range', address.span, size, { hint });
    return bitsOf(entry, memoryWord(memory.id, entry.width, at), subscripts.slice(1));
  }

  /** A path with `.` or `$` between its steps, or else a name of a netlist file, which was made plain. */
  private find(text: string): Alias | Problem {
    const entry = this.directory.find(text.replaceAll('$', '.'));
    if (!('problem' in entry)) return entry;
    const plain = this.directory.find(plainName(text));
    return 'problem' in plain ? entry : plain;
  }

  private memoryOf({ value }: Alias): (FacilityOf<'memory'> & { readonly id: number }) | undefined {
    if (value.op !== 'ref') return undefined;
    const facility = this.design.facilities[value.facility]!;
    return facility.kind === 'memory' ? { ...facility, id: value.facility } : undefined;
  }

  /** Bits of a netlist file that belong to no vector: `A[3]` is the facility `A_3`. */
  private loneBits(name: string, subscripts: readonly Subscript[]): Expr | undefined {
    if (!subscripts.every(isNumeric)) return undefined;
    const ranges = subscripts.flatMap(rangesOf);
    const last = ranges.pop();
    if (!last || !(rangeLength(last) <= limits.width) || ranges.some((range) => rangeLength(range) > 1)) return;
    const stem = [name, ...ranges.map(({ left }) => left)].join('_');
    const parts: Expr[] = [];
    for (let offset = rangeLength(last) - 1; offset >= 0; offset--) {
      const entry = this.find(`${stem}_${subscriptAt(last, offset)}`);
      if ('problem' in entry || this.memoryOf(entry)) return undefined;
      parts.push(entry.value);
    }
    return concat(parts);
  }
}

/** The address of the word that a deck gives this number. One below the first wraps to beyond the last. */
function fromFirst(number: Expr, first: number): Expr {
  if (first === 0) return number;
  const width = Math.max(number.width, bitLength(first), bitLength(limits.memoryWords)) + 1;
  if (number.op === 'const') return constant(BigInt.asUintN(width, number.value - BigInt(first)), width);
  return subtract(zeroExtend(number, width), constant(BigInt(first), width));
}

function bitsOf(entry: Alias, value: Expr, [subscript, extra]: readonly Subscript[]): Expr {
  if (!subscript) return value;
  const hint = `its bits are numbered ${entry.name}${shapeText(entry.shape)}`;
  if (extra) {
    fail('bad-reference', extra.span, `${entry.name} has a subscript too many`, {
      hint: 'write a row and a column as W[2,3]',
    });
  }
  return (
    selectBits(entry, value, rangesOf(subscript)) ??
    fail('out-of-range', subscript.span, `${entry.name} has no bits ${quote(subscript)}`, {
      hint: entry.shape.length ? hint : 'it is a single bit',
    })
  );
}

function rangesOf({ items }: Subscript): Range[] {
  return items.map((item) => {
    if (item.kind !== 'number' && item.kind !== 'range') {
      fail('not-constant', item.span, `${quote(item)} is not a number`, {
        hint: 'only a memory takes an expression as its subscript',
      });
    }
    const { left, right } = item.kind === 'range' ? item : { left: item, right: item };
    return { left: Number(numeralValue(left)), right: Number(numeralValue(right)) };
  });
}
