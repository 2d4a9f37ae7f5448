/** Finds what a user means by a name in an option, a stimulus column or a command deck. */
import { didYouMean, listOf, plural } from '@decksmith/source';
import { wholeOf } from './actions.ts';
import type { Alias, Declarations, Named, Overlay } from './design.ts';
import { bitLength, concat, constant, type Expr, mapOperands, memoryWord } from './expr.ts';
import { addTo } from './graph.ts';
import { type Range, runsOf, selectOffsets, shapeText } from './shape.ts';
import { slice } from './slice.ts';

export interface Problem {
  readonly problem: string;
  readonly hint: string | undefined;
}

/** The bits of something named that subscripts select; undefined if one is out of range. */
export function selectBits(
  { shape }: Pick<Named, 'shape'>,
  value: Expr,
  subscripts: readonly Range[],
): Expr | undefined {
  if (subscripts.length === 0) return value;
  const offsets = selectOffsets(shape, subscripts);
  return offsets && concat(runsOf(offsets).map(({ low, width }) => slice(value, low, width)));
}

/** `CPU.ACC`: a local name after the names of the blocks around it, without the top one. */
function stepsOf({ blocks }: Declarations, { block, localName }: Pick<Named, 'block' | 'localName'>): string[] {
  const steps = [localName];
  for (let at = blocks[block]!; at.parent !== undefined; at = blocks[at.parent]!) steps.unshift(at.name);
  return steps;
}

export const pathOf = (design: Declarations, named: Pick<Named, 'block' | 'localName'>): string =>
  stepsOf(design, named).join('.');

/** A name may itself have periods, which the names of blocks have lost. */
const keyOf = (path: string): string => path.toUpperCase().replaceAll('.', '_');

const endingsOf = (steps: readonly string[]): string[] => steps.map((_, from) => keyOf(steps.slice(from).join('.')));

/** The word of an overlay that subscripts select, or the bits of one that is no array. */
function selectIn({ localName, shape, words, values, stride }: Overlay, ranges: readonly Range[]): Expr | Problem {
  const [word = { left: -1, right: -1 }] = words ? ranges : [];
  const bits = ranges.slice(words ? 1 : 0);
  const { left, right } = words ?? word;
  if (word.left !== word.right || word.left < Math.min(left, right) || word.left > Math.max(left, right))
    return {
      problem: `${localName} is an array`,
      hint: `name a word, from ${localName}[${left}] to ${localName}[${right}]`,
    };
  const position = Math.abs(word.left - left);
  const moved = (part: Expr): Expr => {
    if (part.op !== 'read' || part.address.op !== 'const') return mapOperands(part, moved);
    const address = part.address.value + BigInt(position * stride);
    return { ...part, address: constant(address, bitLength(address)) };
  };
  const problem = { problem: `${localName} has no such bits`, hint: `its bits are ${localName}${shapeText(shape)}` };
  return selectBits({ shape }, stride ? moved(values[0]!) : values[position]!, bits) ?? problem;
}

/**
 * A design's facilities and aliases by unique name, and by every ending of their paths. Case only settles a tie,
 * and `CPU$ACC` is `CPU.ACC`.
 */
export class Directory {
  private readonly unique = new Map<string, Alias>();
  private readonly byPath = new Map<string, Alias[]>();
  private readonly spelt = new Map<string, Alias>();
  private readonly labelled = new Map<string, Alias>();
  private readonly overlays = new Map<string, Overlay[]>();

  constructor(private readonly design: Declarations) {
    const facilities = design.facilities.map((facility, id): Alias => ({ ...facility, value: wholeOf(design, id) }));
    for (const entry of [...facilities, ...design.aliases]) {
      this.unique.set(entry.name.toUpperCase(), entry);
      if (design.keepsCase) this.spelt.set(entry.name, entry);
      if (entry.label) for (const key of [entry.label, entry.label.toUpperCase()]) this.labelled.set(key, entry);
      if (entry.shortName) addTo(this.byPath, entry.shortName, entry);
      for (const ending of endingsOf(stepsOf(design, entry))) addTo(this.byPath, ending, entry);
    }
    for (const overlay of design.overlays ?? [])
      for (const ending of endingsOf(stepsOf(design, overlay))) addTo(this.overlays, ending, overlay);
  }

  /** A facility or an alias. A memory comes back as a reference to itself. */
  find(name: string): Alias | Problem {
    const key = name.toUpperCase();
    const exact = this.spelt.get(name) ?? this.byLabel(name) ?? this.unique.get(key);
    const [only, ...more] = this.byPath.get(keyOf(key)) ?? this.byPath.get(keyOf(key.replaceAll('$', '.'))) ?? [];
    if (exact) return exact;
    const outermost = [only, ...more].find((entry) => entry?.block === 0 && entry.localName.toUpperCase() === key);
    if (outermost) return outermost;
    if (!only && this.overlays.has(keyOf(key)))
      return { problem: `${name} lies in a memory`, hint: 'it can be watched and set; here, name the memory itself' };
    if (!only) {
      return { problem: `${this.design.name} has nothing named ${name}`, hint: didYouMean(key, this.unique.keys()) };
    }
    // `A.B` and `A_B` have one key, so what is spelt as it was asked for comes first.
    const paths = [only, ...more].map((entry) => stepsOf(this.design, entry).join('.'));
    const spelt = [only, ...more].filter((_, at) =>
      `.${paths[at]!.toUpperCase()}`.endsWith(`.${key.replaceAll('$', '.')}`),
    );
    if (more.length === 0 || spelt.length === 1) return spelt[0] ?? only;
    const cased = [only, ...more].filter((_, at) => `.${paths[at]!}`.endsWith(`.${name}`));
    if (this.design.keepsCase && cased.length === 1) return cased[0]!;
    return { problem: `${name} is declared in several blocks`, hint: `write ${listOf(paths, 'or')}` };
  }

  /** The value of `A`, `CPU.A`, `A(1:8)`, `W(2,3)` or `M[17]`. All kinds of brackets are alike. */
  select(text: string): Expr | Problem {
    const labelled = this.byLabel(text);
    if (labelled) return labelled.value;
    // One of several copies of a block, `ARB[2].X`, has the name `ARB_2`.
    const path = text.trim().replace(/\[(\d+)\](?=\.)/g, '_$1');
    const [, name, list] = /^([\w.$]+)\s*(?:[([<]([\d\s:,]+)[)\]>])?$/.exec(path) ?? [];
    const subscripts = (list?.split(',') ?? []).map((item) => /^\s*(\d+)\s*(?::\s*(\d+)\s*)?$/.exec(item));
    if (name === undefined || subscripts.includes(null)) {
      return { problem: `"${text}" is not a name`, hint: 'write a name such as A, CPU.A, A(1:8) or M[17]' };
    }
    const entry = this.find(name);
    const ranges = subscripts.map((match) => ({ left: Number(match![1]), right: Number(match![2] ?? match![1]) }));
    const overlays = this.overlays.get(keyOf(name)) ?? [];
    const isAlone = overlays.length === 1 && 'problem' in entry;
    const overlay = isAlone ? overlays[0] : overlays.find(({ block }) => block === 0);
    if (overlay) return selectIn(overlay, ranges);
    return 'problem' in entry ? entry : this.subscript(entry, ranges);
  }

  subscript(entry: Alias, ranges: readonly Range[]): Expr | Problem {
    const { value, name, width } = entry;
    const facility = value.op === 'ref' ? this.design.facilities[value.facility] : undefined;
    if (value.op !== 'ref' || facility?.kind !== 'memory') {
      const declared = `it is declared as ${name}${shapeText(entry.shape)}`;
      return selectBits(entry, value, ranges) ?? { problem: `${name} has no such bits`, hint: declared };
    }
    const [word] = ranges;
    const stateCode = word ? undefined : this.stateCodeOf(entry.localName);
    if (stateCode) return stateCode;
    const { first = 0, words } = facility;
    if (!word || ranges.length > 1 || word.left !== word.right || word.left < first || word.left >= first + words) {
      const hint = `name one of them, from ${name}(${first}) to ${name}(${first + words - 1})`;
      return { problem: `${name} is a memory of ${plural(words, 'word')}`, hint };
    }
    return memoryWord(value.facility, width, word.left - first);
  }

  private byLabel(text: string): Alias | undefined {
    const label = text.replace(/\s+/g, '');
    return this.labelled.get(label) ?? this.labelled.get(label.toUpperCase());
  }

  /** A memory is no value without an address, so its bare name is left to an automaton that has the same one. */
  private stateCodeOf(automaton: string): Expr | undefined {
    const { facilities, blocks } = this.design;
    const state = facilities.find(({ kind, block }) => kind === 'state' && blocks[block]!.name === automaton);
    return state?.kind === 'state' ? wholeOf(this.design, state.register) : undefined;
  }
}
