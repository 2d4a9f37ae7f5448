import type { Spelling } from './spelling.ts';

export interface Word {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

export const isWordSign = (sign: string | undefined): boolean => sign !== undefined && /\w/.test(sign);

const LONGEST_WORD = 64;

/** A deck as mere print: its words and signs outside comments, and how usual each is in it. */
export class Page {
  /** The deck with blanks for its comments. */
  readonly text: string;
  /** Each word's places, by its exact spelling. */
  readonly words = new Map<string, Word[]>();
  private readonly known = new Map<string, number>();
  private readonly keywords: ReadonlySet<string>;
  private readonly signs = new Map<string, boolean>();
  private shapes: Map<string, number> | undefined;

  constructor(
    text: string,
    readonly spelling: Spelling,
  ) {
    const { comments, keywords } = spelling;
    this.text = comments ? text.replace(comments, (comment) => comment.replace(/[^\r\n]/g, ' ')) : text;
    this.keywords = new Set(keywords.flatMap((keyword) => this.keyOf(keyword).match(/\w+/g) ?? []));
    for (const { 0: word, index: start } of this.text.matchAll(/\w+/g)) {
      if (word.length > LONGEST_WORD) continue;
      const places = this.words.get(word) ?? [];
      places.push({ text: word, start, end: start + word.length });
      this.words.set(word, places);
      this.known.set(this.keyOf(word), this.uses(word) + 1);
    }
  }

  /** Words with one key are the same to the language. */
  keyOf(word: string): string {
    return this.spelling.keepsCase ? word : word.toUpperCase();
  }

  uses(word: string): number {
    return this.known.get(this.keyOf(word)) ?? 0;
  }

  isKeyword(word: string): boolean {
    return this.keywords.has(this.keyOf(word));
  }

  /** The keywords, in the case that a word mostly has. */
  keywordsLike(model: string): string[] {
    const isLower = !this.spelling.keepsCase && model.replace(/[^a-km-z]/g, '').length * 2 >= model.length;
    return [...this.keywords].map((word) => (isLower ? word.toLowerCase() : word));
  }

  /** Whether the deck has a sign anywhere. */
  has(sign: string): boolean {
    if (!this.signs.has(sign)) this.signs.set(sign, this.text.includes(sign));
    return this.signs.get(sign)!;
  }

  /**
   * How often a word changes between capitals, small letters and digits. Damage mostly adds changes, as in `C0UNT`.
   * A capital in front and a number behind count for little, and `R0` beside `R1` is more usual than any word.
   */
  oddnessOf(word: string): number {
    const [, capital = '', stem = '', number = ''] = /^([A-Z](?=[a-z]{2}))?(.*?)(\d*)$/.exec(word) ?? [];
    const kinds = [...stem].map((sign) => kindOf(sign));
    const changes = kinds.filter((kind, at) => at > 0 && kind !== kinds[at - 1]).length;
    const isInSeries = [-1, 1].some((step) => this.uses(`${capital}${stem}${Number(number) + step}`) > 0);
    return changes + (capital ? 0.25 : 0) + (stem && number ? (isInSeries ? -0.5 : 0.25) : 0);
  }

  /** The word that a stretch would be part of. */
  around(start: number, end: number): Word {
    let [from, to] = [start, end];
    while (start - from < LONGEST_WORD && isWordSign(this.text[from - 1])) from--;
    while (to - end < LONGEST_WORD && isWordSign(this.text[to])) to++;
    return { text: this.text.slice(from, to), start: from, end: to };
  }

  /** The end of the last sign before a place, or 0. */
  endBefore(place: number): number {
    let at = place;
    while (at > 0 && /\s/.test(this.text[at - 1]!)) at--;
    return at;
  }

  /** The line of a place, but no more than `reach` signs to either side. */
  lineAt(place: number, reach = 160): { start: number; end: number } {
    let [start, end] = [place, place];
    while (start > 0 && place - start < reach && !'\r\n'.includes(this.text[start - 1]!)) start--;
    while (end < this.text.length && end - place < reach && !'\r\n'.includes(this.text[end]!)) end++;
    return { start, end };
  }

  /** How often the deck has a sign between neighbours like those at a place. */
  usesBetween(place: number, sign: string): number {
    const shapeAt = (at: number, middle: string): string =>
      kindOf(this.text[at - 1]) + kindOf(middle) + kindOf(this.text[at + 1]);
    if (!this.shapes) {
      this.shapes = new Map();
      for (let at = 0; at < this.text.length; at++) {
        const shape = shapeAt(at, this.text[at]!);
        this.shapes.set(shape, (this.shapes.get(shape) ?? 0) + 1);
      }
    }
    return this.shapes.get(shapeAt(place, sign)) ?? 0;
  }
}

function kindOf(sign = ' '): string {
  if (sign <= ' ') return ' ';
  if (sign >= '0' && sign <= '9') return '0';
  if (sign >= 'a' && sign <= 'z') return 'a';
  return sign >= 'A' && sign <= 'Z' ? 'A' : sign;
}
