import { fail, type SourceFile, type Span } from '@decksmith/source';

const BLANKS = /[\s\\]*/y;
const LINE = /.*/y;
const WORD = /[^\s\\(){}:;,"/]+/y;
const STRING_ON_LINE = /[^"\r\n]*/y;
const STRUCTURE = /["{}/]/g;

/** Liberty's tokens: words, strings and single signs. A backslash, which continues a line, counts as white space. */
export class Scanner {
  private at = 0;

  constructor(private readonly file: SourceFile) {}

  /** The first character of the next token, or nothing at the end of the file. */
  peek(): string {
    do this.advance(BLANKS);
    while (this.skipComment());
    return this.file.text.charAt(this.at);
  }

  /** Whether a sticky pattern matches at the next token. */
  sees(pattern: RegExp): boolean {
    this.peek();
    pattern.lastIndex = this.at;
    return pattern.test(this.file.text);
  }

  here(): Span {
    this.peek();
    return this.file.span(this.at);
  }

  /** The next token, with any quotes. */
  next(): Span {
    const first = this.peek();
    const start = this.at;
    if (first === '"') this.skipString();
    else if (!this.advance(WORD)) this.at += first.length;
    return this.file.span(start, this.at);
  }

  take(sign: string): boolean {
    return this.peek() === sign && ++this.at > 0;
  }

  /** Moves past the brace that closes the present group, if there is one. Most of a library goes this way. */
  skipGroup(): boolean {
    const { text } = this.file;
    for (let depth = 1; depth > 0;) {
      if (!this.advance(STRUCTURE)) return false;
      const sign = text[--this.at];
      if (sign === '"') this.skipString();
      else if (!this.skipComment()) {
        depth += sign === '{' ? 1 : sign === '}' ? -1 : 0;
        this.at++;
      }
    }
    return true;
  }

  private advance(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const found = pattern.test(this.file.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private skipComment(): boolean {
    const { file, at } = this;
    if (file.text[at] !== '/') return false;
    if (file.text[at + 1] === '/') return this.advance(LINE);
    if (file.text[at + 1] !== '*') return false;
    const end = file.text.indexOf('*/', at + 2);
    if (end < 0) fail('syntax', file.span(at, at + 2), 'this comment is not closed', { hint: 'end it with */' });
    this.at = end + 2;
    return true;
  }

  /**
   * A string may run over lines. But where its first line ends as a statement does, a quote is missing, and going on
   * would put the error far from its cause.
   */
  private skipString(): void {
    const { text } = this.file;
    const start = this.at;
    for (let isFirstLine = true; ;) {
      const from = ++this.at;
      this.advance(STRING_ON_LINE);
      if (text[this.at] === '"') {
        if (text[this.at - 1] !== '\\') break;
      } else if (this.at === text.length || (isFirstLine && text.slice(from, this.at).trimEnd().endsWith(';'))) {
        fail('syntax', this.file.span(start, start + 1), 'this quote has no partner', { hint: 'add the missing "' });
      } else isFirstLine = false;
    }
    this.at++;
  }
}
