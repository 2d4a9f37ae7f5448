import { type Diagnostic, DiagnosticError, SourceFile, type Span } from '@decksmith/source';
import { watchWork, type Work } from '../work.ts';
import type { Repair } from './repairs.ts';

/** Signs that take as long to scan as a token takes to parse. */
const SIGNS_PER_TOKEN = 8;
/** The most by which a sound repair shortens a reading, since it may join tokens. */
const TOKENS_SAVED = 4;

export type Reader = (file: SourceFile) => { readonly diagnostics: readonly Diagnostic[] };

/** Reads copies of a deck with repairs in them, for as long as that is cheap. */
export class Trials {
  /** What the last reading took. The next is taken to need as much. */
  private cost: Work;

  /**
   * @param firstCost What reading the deck itself took.
   * @param left What all the trials may take, in tokens and constructs.
   */
  constructor(
    private readonly file: SourceFile,
    private readonly read: Reader,
    private readonly firstCost: Work,
    private left: number,
  ) {
    this.cost = firstCost;
  }

  get isSpent(): boolean {
    return this.left < this.price;
  }

  private get price(): number {
    return this.cost.tokens + this.cost.constructs + this.file.text.length / SIGNS_PER_TOKEN;
  }

  /** A copy's diagnostics, at their places in the deck itself. Undefined if the copy gives no verdict. */
  run(repairs: readonly Repair[]): readonly Diagnostic[] | undefined {
    const { file } = this;
    const edits = repairs.map(spaced).sort((a, b) => a.start - b.start);
    const pieces = edits.map(({ start, text }, at) => file.text.slice(edits[at - 1]?.end ?? 0, start) + text);
    const copy = new SourceFile(file.name, pieces.join('') + file.text.slice(edits.at(-1)?.end ?? 0));
    const back = (span: Span): Span =>
      span.file === copy ? file.span(placeBefore(span.start, edits), placeBefore(span.end, edits)) : span;
    const diagnostics = this.diagnosticsOf(copy);
    // A sign that makes a comment of the faulty text has cured nothing. A keyword may change how all that follows is read.
    const hasWord = repairs.some(({ start, end, text }) => start < end && /^\w{3}/.test(text));
    if (!hasWord && this.cost.tokens < this.firstCost.tokens - TOKENS_SAVED * (edits.length + 1)) return undefined;
    return diagnostics?.map(({ span, related, ...rest }) => ({
      ...rest,
      span: back(span),
      ...(related && { related: related.map((label) => ({ ...label, span: back(label.span) })) }),
    }));
  }

  private diagnosticsOf(copy: SourceFile): readonly Diagnostic[] | undefined {
    const work = watchWork();
    try {
      return this.read(copy).diagnostics;
    } catch (error) {
      // The user did not write the copy, so nothing else that it leads to may replace the deck's own errors.
      return error instanceof DiagnosticError ? error.diagnostics : undefined;
    } finally {
      this.cost = work();
      this.left -= this.price;
    }
  }
}

/** A terminator may be a word, which needs room. */
function spaced(repair: Repair): Repair {
  return repair.start === repair.end ? { ...repair, text: ` ${repair.text} ` } : repair;
}

function placeBefore(place: number, edits: readonly Repair[]): number {
  let at = place;
  for (const { start, end, text } of edits) {
    if (at <= start) break;
    if (at < start + text.length) return Math.min(at, end);
    at -= text.length - (end - start);
  }
  return at;
}
