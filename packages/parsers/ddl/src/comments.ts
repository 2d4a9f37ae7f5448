import { spanOf } from '@decksmith/parser-kit';
import { type DiagnosticList, textOf } from '@decksmith/source';
import { endOf, startsLine, tagWord, type Token } from './lexer.ts';
import { tagsLike } from './tags.ts';

/** A position in a file's tokens, which knows the two kinds of comment. */
export class Cursor {
  private index = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly diagnostics: DiagnosticList,
  ) {}

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.index + ahead];
  }

  next(): Token {
    return this.tokens[this.index++]!;
  }

  /** Passes over any `<CO> text.` that stands here. */
  skipRemarks(): void {
    for (let tag = this.peek(); tag?.type === 'tag' && tagWord(tag).startsWith('CO'); tag = this.peek()) {
      let last = this.next();
      while (last.type !== 'period') {
        const token = this.peek();
        if (!token || (token.type === 'tag' && startsLine(token))) {
          this.diagnostics.error('missing-period', endOf(last), 'this comment has no closing period', {
            hint: 'write <CO> text.',
          });
          break;
        }
        last = this.next();
      }
    }
  }

  /**
   * Passes over the text between declarations. Stops at a tag, or at a period that closes a block: one that comes
   * before any text, or is first on its line.
   */
  skipBetweenDeclarations(): void {
    for (;;) {
      const afterDeclaration = this.index > 0;
      const start = this.index;
      this.skipRemarks();
      const inRemark = this.index > start;
      const text: Token[] = [];
      for (let token = this.peek(); token && token.type !== 'tag'; token = this.peek()) {
        const mayClose = text.length === 0 && !(inRemark && this.isEllipsis());
        if (token.type === 'period' && (mayClose || startsLine(token))) break;
        text.push(this.next());
      }
      if (afterDeclaration && !inRemark && text.length) this.questionComment(text, this.tokens[start - 1]!);
      else this.refuseBrokenTag(text);
      const tag = this.peek();
      if (tag?.type !== 'tag' || !tagWord(tag).startsWith('CO')) return;
    }
  }

  /** Whether more words follow the periods here on the same line. */
  private isEllipsis(): boolean {
    let ahead = 0;
    while (this.peek(ahead)?.type === 'period') ahead++;
    const after = this.peek(ahead);
    return after !== undefined && after.type !== 'tag' && after.type !== 'lparen' && !startsLine(after);
  }

  /** One period too many turns the statements after it into a comment, which must not pass in silence. */
  private questionComment(text: readonly Token[], closer: Token): void {
    const remarks = {
      related: [{ span: closer.span, message: 'the declaration ended here, and text up to the next one is a comment' }],
      hint: 'remove a period if the declaration goes on; if this is a comment, write it as <CO> text.',
    };
    const transfer = text.find(({ type }) => type === 'transfer');
    if (transfer) this.diagnostics.error('stray-text', transfer.span, 'a transfer outside any declaration', remarks);
    else if (this.refuseBrokenTag(text)) return;
    else if (/^[,;]|^[ \t]*(?:\w\w>|[\w$]+(?:\([^()]{0,40}\))? ?(?:=|:.{0,200}->))/m.test(textOf(spanOf(text)))) {
      this.diagnostics.warn('stray-text', text[0]!.span, 'this comment looks like a statement', remarks);
    }
  }

  private refuseBrokenTag(text: readonly Token[]): boolean {
    const lettersAt = ({ span }: Token): string | undefined =>
      /^<([\w\]|]{2})>/.exec(span.file.text.slice(span.start, span.start + 4))?.[1];
    const broken = text.find((token, index) => {
      if (token.text !== '<') return false;
      const after = text[index + 1];
      if (after?.type === 'name' && after.span.start === token.span.end) return true;
      // `<80>` would turn a whole `<BO>` into a comment.
      return startsLine(token) && tagsLike(lettersAt(token) ?? '') !== undefined;
    });
    if (broken) {
      this.diagnostics.error('syntax', broken.span, 'this < starts no declaration', {
        hint: tagsLike(lettersAt(broken) ?? '') ?? 'a declaration starts with letters in angle brackets, such as <RE>',
      });
    }
    return broken !== undefined;
  }
}
