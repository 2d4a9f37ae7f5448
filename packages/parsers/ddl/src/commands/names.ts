import {
  type Design,
  Directory,
  type Facility,
  type FacilityId,
  facilityOf,
  memoryWord,
  type Probe,
  type Ref,
  ref,
} from '@decksmith/ir';
import { type DiagnosticList, fail, type Span } from '@decksmith/source';
import { assignDollars } from '../dollars.ts';
import { type Token, upper } from '../lexer.ts';
import { lowerOperand } from '../lower/expressions.ts';
import { rangeOf } from '../lower/numbers.ts';
import type { Meaning, Names } from '../lower/scope.ts';
import { Context, outermostSite, type Site } from '../lower/site.ts';
import { settle } from '../lower/widths.ts';
import { type Item, parse } from '../parse.ts';
import { grouped } from '../precedence.ts';
import type { Expression } from '../syntax.ts';
import { itemsOf, spanOfItem } from './fields.ts';

type Listed = Probe & { readonly span: Span };

export function formulaOf({ tokens, end }: Item): Expression {
  return parse('formula', { tokens: assignDollars(tokens, new Set()), end });
}

/** What a command deck can name: anything in the design, and the deck's own clocks, triggers and lists. */
export class ScriptNames implements Names {
  readonly facilities: Facility[];
  readonly site: Site;
  private readonly directory: Directory;
  private readonly signals = new Map<string, FacilityId>();
  private readonly lists = new Map<string, Listed[]>();

  constructor(
    private readonly source: Design,
    diagnostics: DiagnosticList,
  ) {
    this.facilities = [...source.facilities];
    this.directory = new Directory(source);
    this.site = outermostSite(new Context(this.facilities, diagnostics, false), this);
  }

  design(): Design {
    return { ...this.source, facilities: this.facilities };
  }

  find(name: Token): Meaning | undefined {
    const signal = this.signals.get(upper(name));
    if (signal !== undefined) return { kind: 'bits', shape: [], value: ref(signal, 1) };
    const entry = this.directory.find(name.text);
    if (!('problem' in entry)) {
      const { value, shape } = entry;
      const isMemory = value.op === 'ref' && this.facilities[value.facility]!.kind === 'memory';
      return isMemory ? { kind: 'memory', memory: value.facility } : { kind: 'bits', shape, value };
    }
    const alike = this.facilities.flatMap((facility, id) =>
      facility.kind === 'state' && facility.localName === `${upper(name)}_${facility.code}`
        ? [[facility.code, id] as const]
        : [],
    );
    if (alike.length && new Map(alike).size === alike.length) return { kind: 'states', family: new Map(alike) };
    const namesakes = [...this.facilities, ...this.source.aliases].filter(({ localName }) => localName === upper(name));
    if (!namesakes.length) return undefined;
    fail('bad-reference', name.span, entry.problem, {
      hint: `write ${namesakes.map((item) => item.name).join(' or ')}`,
    });
  }

  *visible(): Iterable<string> {
    for (const { name } of [...this.facilities, ...this.source.aliases]) yield name;
  }

  /** A clock or trigger of the command deck's own. The simulator sets it like an input. */
  defineSignal(item: Item): FacilityId {
    const token = this.newName(item);
    const name = upper(token);
    if (!this.signals.has(name)) {
      const named = { name, localName: name, block: 0, shape: [], width: 1, span: token.span } as const;
      this.signals.set(name, this.facilities.push({ kind: 'input', declaredAs: 'terminal', ...named }) - 1);
    }
    return this.signals.get(name)!;
  }

  defineList(name: Item, list: Item): void {
    this.lists.set(upper(this.newName(name)), this.probes(list));
  }

  /** A clock of the design, or a new one. */
  clock(item: Item): Ref {
    const meaning = item.tokens.length === 1 ? this.find(item.tokens[0]!) : undefined;
    const value = meaning?.kind === 'bits' ? meaning.value : undefined;
    return value?.op === 'ref' && this.facilities[value.facility]!.kind === 'clock'
      ? value
      : ref(this.defineSignal(item), 1);
  }

  /** The values in a list. A list's name, or a range of memory words, stands for all its members. */
  probes(list: Item): Listed[] {
    return itemsOf(list).flatMap((item): Listed[] => {
      const span = spanOfItem(item);
      const label = item.tokens.map(upper).join('');
      const members = this.lists.get(label);
      const words = members ? undefined : this.wordRange(item);
      this.site.context.spend(members?.length ?? (words ? words.to - words.from : 0), span);
      if (members) return members;
      if (!words) return [{ label, span, value: settle(lowerOperand(formulaOf(item), this.site).value) }];
      const { name, width } = this.facilities[words.memory]!;
      return Array.from({ length: words.to - words.from + 1 }, (_, index): Listed => {
        const word = words.from + index;
        return { label: `${name}(${word})`, span, value: memoryWord(words.memory, width, word) };
      });
    });
  }

  dumpRange(item: Item): { memory: FacilityId; from: number; to: number } {
    const range = this.wordRange(item);
    if (range) return range;
    const { value } = lowerOperand(formulaOf(item), this.site);
    if (value.op === 'read' && value.address.op === 'const') {
      return { memory: value.memory, from: Number(value.address.value), to: Number(value.address.value) };
    }
    fail('bad-reference', spanOfItem(item), '<DU> prints the words of a memory', {
      hint: 'write M, M(5) or M(0:15); print anything else with <OU>',
    });
  }

  /** `M` or `M(0:15)`. */
  private wordRange(item: Item): { memory: FacilityId; from: number; to: number } | undefined {
    const node = grouped(formulaOf(item));
    const meaning = node.kind === 'reference' ? this.find(node.name) : undefined;
    if (node.kind !== 'reference' || meaning?.kind !== 'memory') return undefined;
    const [subscript, ...more] = node.lists.flat();
    if (more.length || (subscript && !subscript.right)) return undefined;
    const { name, words } = facilityOf(this, meaning.memory, 'memory');
    const { left, right } = subscript ? rangeOf(subscript, this.site) : { left: 0, right: words - 1 };
    if (left <= right && right < words) return { memory: meaning.memory, from: left, to: right };
    fail('out-of-range', node.span, `${name} has no words ${left} to ${right}`, {
      hint: `its words are numbered from 0 up to ${words - 1}`,
    });
  }

  private newName(item: Item): Token {
    const [token, ...more] = item.tokens;
    if (token?.type !== 'name' || more.length)
      fail('syntax', spanOfItem(item), 'expected a name', { hint: 'write NAME/.../' });
    if ('problem' in this.directory.find(token.text)) return token;
    fail('duplicate-name', token.span, `the design already has a ${upper(token)}`, { hint: 'choose another name' });
  }
}
