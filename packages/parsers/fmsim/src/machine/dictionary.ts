import { didYouMean, fail } from '@decksmith/source';
import { failQuietly, quote } from '../errors.ts';
import type { Token } from '../lexer.ts';
import type { Bit, Device, Field, Forth, Group, Label } from './model.ts';

export type Entry = Device | Bit | Label | Field | Group | Forth;
type EntryOf<Kind extends Entry['kind']> = Extract<Entry, { kind: Kind }>;

const NOUNS = {
  device: 'a device',
  bit: 'the name of a bit',
  label: 'a label',
  field: 'a field',
  group: 'a code group',
  forth: 'a definition in FORTH',
};

const DECLARATIONS = {
  device: 'declare it, as in 3.STATE REGISTER NAME',
  bit: 'name the bit, as in EQUATE NAME <-- AC << 11 >>',
  label: 'declare it with LABEL NAME',
  field: 'declare it, as in FIELD NAME << 0 :: 7 >>',
  group: 'it is no micro-operation and no code group; other FORTH is not run',
  forth: undefined,
};

export function nounOf(entry: Entry): string {
  return entry.kind === 'device' ? `${/^[AI]/.test(entry.type) ? 'an' : 'a'} ${entry.type}` : NOUNS[entry.kind];
}

/** As in FORTH, all names share one table. */
export class Dictionary {
  private readonly entries = new Map<string, Entry>();
  /** Names whose declarations are at fault. Their uses are no further errors. */
  private readonly lost = new Set<string>();

  declare<Made extends Entry>({ text, span }: Token, make: () => Made): Made {
    const earlier = this.entries.get(text);
    if (text === 'GND' || text === 'VCC' || (text === 'MPC' && earlier))
      fail('duplicate-name', span, `${text} is built in`, { hint: 'use it without a declaration' });
    if (earlier) {
      fail('duplicate-name', span, `${quote({ text })} is declared twice`, {
        related: [{ span: earlier.span, message: `as ${nounOf(earlier)}` }],
        hint: 'devices, bits, fields, labels and definitions all need different names',
      });
    }
    try {
      const entry = make();
      this.entries.set(text, entry);
      return entry;
    } catch (error) {
      // Not before, or a declaration that used its own name would fail with no error at all.
      this.lost.add(text);
      throw error;
    }
  }

  peek(name: string): Entry | undefined {
    return this.entries.get(name);
  }

  all<Kind extends Entry['kind']>(kind: Kind): EntryOf<Kind>[] {
    return [...this.entries.values()].filter((entry): entry is EntryOf<Kind> => entry.kind === kind);
  }

  find<Kind extends Entry['kind']>(token: Token, ...kinds: [Kind, ...Kind[]]): EntryOf<Kind> {
    const entry = this.entries.get(token.text);
    if (!entry && this.lost.has(token.text)) failQuietly();
    if (!entry) {
      const candidates = kinds.flatMap((kind) => this.all<Entry['kind']>(kind).map(({ name }) => name));
      fail('undeclared', token.span, `${quote(token)} is not declared`, {
        hint: didYouMean(token.text, candidates) ?? DECLARATIONS[kinds[0]],
      });
    }
    if (kinds.some((kind) => kind === entry.kind)) return entry as EntryOf<Kind>;
    fail('bad-reference', token.span, `${quote(token)} is ${nounOf(entry)}, and not ${NOUNS[kinds[0]]}`, {
      related: [{ span: entry.span, message: 'its declaration' }],
      hint:
        entry.kind === 'forth' ? 'FORTH is not run; put CODE.GROUP before its colon to make it a strobe' : undefined,
    });
  }

  addressOf(token: Token): number {
    const { place } = this.find(token, 'label');
    if (place) return place.address;
    fail('undeclared', token.span, `the label ${quote(token)} marks no microinstruction`, {
      hint: `put [ ${quote(token)} ] before one`,
    });
  }
}
