/** The values that commands name, and their text in the session's radix. */
import {
  type Design,
  Directory,
  type Expr,
  type FacilityId,
  type FacilityOf,
  memoryWord,
  ones,
  type Radix,
  symbolsOf,
} from '@decksmith/ir';
import type { Simulator } from '@decksmith/sim';
import { fail, plural, type Span, textOf } from '@decksmith/source';
import type { Subject } from './host.ts';
import { divided, groupsOf, unquoted } from './text.ts';

/** Neighbouring words of a memory, by address from 0. */
export interface Words {
  readonly id: FacilityId;
  readonly memory: FacilityOf<'memory'>;
  readonly from: number;
  readonly count: number;
}

export type Item = { readonly label: string; readonly span: Span } & ({ readonly value: Expr } | Words);

const WORDS_IN_A_ROW = 8;

export class Values {
  radix: Radix = 10;
  readonly directory: Directory;
  readonly design: Design;

  constructor(private readonly subject: Subject) {
    this.design = subject.design;
    this.directory = new Directory(subject.design);
  }

  condition(span: Span): Expr {
    return this.subject.readCondition(span, this.design, this.radix);
  }

  value(span: Span): Expr {
    return this.subject.readValue(span, this.design, this.radix);
  }

  /** An expression, a memory, or `M[FROM:TO]`, whose bounds are computed now. */
  item(span: Span, simulator: Simulator): Item {
    const label = textOf(span);
    const [name, subscript] = groupsOf(span, /^([\w.$]+|"[^"]+")\s*(?:[([]([^]*)[)\]])?$/d) ?? [];
    const found = name && this.directory.find(unquoted(name));
    const id = found && 'value' in found && found.value.op === 'ref' ? found.value.facility : -1;
    const memory = this.design.facilities[id];
    const bounds = subscript ? divided(subscript, ':') : [];
    if (memory?.kind !== 'memory' || (subscript && (bounds.length !== 2 || textOf(bounds[0]!).includes('?'))))
      return { label, span, value: this.value(span) };

    const { first = 0, words } = memory;
    const [from = 0, to = words - 1] = bounds.map((bound) => {
      const address = Number(simulator.get(this.value(bound))) - first;
      if (address >= 0 && address < words) return address;
      fail('out-of-range', bound, `${memory.name} is a memory of ${plural(words, 'word')}`, {
        hint: `they go from ${this.wordName(memory, 0)} to ${this.wordName(memory, words - 1)}, in radix ${this.radix}`,
      });
    });
    if (from > to) fail('out-of-range', subscript!, 'a range of words goes upward');
    return { label, span, id, memory, from, count: to - from + 1 };
  }

  /** An item's parts: itself, or each of its words. */
  partsOf(item: Item): Expr[] {
    if ('value' in item) return [item.value];
    return Array.from({ length: item.count }, (_, at) => memoryWord(item.id, item.memory.width, item.from + at));
  }

  partName(item: Item, part: number): string {
    return 'value' in item ? item.label : this.wordName(item.memory, item.from + part);
  }

  /** Decimal numbers stand as they are, and the others show all their digits. A state's code has its name beside it. */
  text(number: bigint, value: Expr): string {
    const symbol = symbolsOf(this.design, value)?.[Number(number)];
    if (symbol !== undefined) return symbol;
    const { facilities } = this.design;
    const isWhole = value.op === 'ref' && value.width === facilities[value.facility]!.width;
    const state =
      isWhole &&
      facilities.find((own) => own.kind === 'state' && own.register === value.facility && own.code === number);
    return `${this.digits(number, value.width)}${state ? ` (${state.localName})` : ''}`;
  }

  *lines(item: Item, simulator: Simulator): Generator<string> {
    if ('value' in item) {
      yield `${item.label} = ${this.text(simulator.get(item.value), item.value)}`;
      return;
    }
    const { id, memory, from, count } = item;
    const end = from + count;
    const wordAt = (address: number): bigint => simulator.readWord(id, BigInt(address));
    const [nameWidth, wordWidth] = [
      this.wordName(memory, end - 1).length,
      this.digits(ones(memory.width), memory.width).length,
    ];
    for (let at = from; at < end;) {
      let next = at;
      while (next < end && wordAt(next) === 0n) next++;
      if (next < end) next -= (next - at) % WORDS_IN_A_ROW;
      const name = this.wordName(memory, at).padEnd(nameWidth);
      if (next - at >= 2 * WORDS_IN_A_ROW) yield `${name} to ${this.wordName(memory, next - 1)} = 0`;
      else {
        next = Math.min(end, at + WORDS_IN_A_ROW);
        const row = Array.from({ length: next - at }, (_, index) =>
          this.digits(wordAt(at + index), memory.width).padStart(wordWidth),
        );
        yield `${name} = ${row.join(' ')}`;
      }
      at = next;
    }
  }

  private digits(number: bigint, width: number): string {
    const { radix } = this;
    return radix === 10
      ? String(number)
      : number.toString(radix).toUpperCase().padStart(ones(width).toString(radix).length, '0');
  }

  private wordName({ name, first = 0 }: FacilityOf<'memory'>, address: number): string {
    return `${name}[${(first + address)
      .toString(this.radix)
      .toUpperCase()
      .replace(/^[A-F]/, '0$&')}]`;
  }
}
