/** What `JSON.parse` does not tell: where a syntax error or a value is, and that a key is given twice. */
import { fail, type SourceFile, type Span } from '@decksmith/source';
import { MOST_LEVELS, type Path, shown } from '../codec/walk.ts';

const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null/y;
const ESCAPE = /["\\/bfnrt]|u[\da-fA-F]{4}/y;

export function parseJson(file: SourceFile): unknown {
  new Scanner(file).run();
  return JSON.parse(file.text);
}

/** The value at a path, or else the last one on the way to it. Of an array or an object, only its bracket. */
export function placeIn(file: SourceFile, wanted: Path): Span {
  let found = file.span(0);
  new Scanner(file).run((path, start, end) => {
    if (path.length > wanted.length || path.some((step, at) => step !== wanted[at])) return false;
    found = file.span(start, end);
    return path.length === wanted.length;
  });
  return found;
}

class Scanner {
  private at = 0;
  private readonly path: (string | number)[] = [];
  /** The keys so far of each open object. */
  private readonly keys: Set<string>[] = [];

  constructor(private readonly file: SourceFile) {}

  /** @param onValue Ends the scan by returning true. */
  run(onValue?: (path: Path, start: number, end: number) => boolean): void {
    do {
      const sign = this.peek();
      const start = this.at;
      if (sign === '{' || sign === '[') this.at++;
      else if (sign === '"') this.skipString();
      else if (!this.skip(SCALAR)) this.expected('a value');
      if (onValue?.(this.path, start, this.at)) return;
      if (!this.opens(sign)) this.moveOn();
    } while (this.path.length > 0);
    if (this.peek() !== undefined) this.expected('the end of the file');
  }

  /** Enters an array or an object that has something in it. */
  private opens(sign: string | undefined): boolean {
    if ((sign !== '{' && sign !== '[') || this.accept(sign === '{' ? '}' : ']')) return false;
    if (Math.max(this.keys.length, this.path.length - this.keys.length) > MOST_LEVELS)
      fail('limit', this.file.span(this.at), `values are nested more than ${MOST_LEVELS} deep`);
    if (sign === '{') this.keys.push(new Set());
    this.path.push(sign === '{' ? this.key() : 0);
    return true;
  }

  /** Goes from the end of a value to the start of the next. */
  private moveOn(): void {
    const { path } = this;
    for (let step = path.pop(); step !== undefined; step = path.pop()) {
      if (this.accept(',')) {
        path.push(typeof step === 'number' ? step + 1 : this.key());
        return;
      }
      const closer = typeof step === 'number' ? ']' : '}';
      if (!this.accept(closer)) this.expected(`a comma or ${closer}`);
      if (closer === '}') this.keys.pop();
    }
  }

  private key(): string {
    if (this.peek() !== '"') this.expected('a key in double quotes');
    const start = this.at;
    this.skipString();
    const spelt = this.file.text.slice(start + 1, this.at - 1);
    const key = spelt.includes('\\') ? (JSON.parse(`"${spelt}"`) as string) : spelt;
    const keys = this.keys.at(-1)!;
    if (keys.has(key)) fail('duplicate-name', this.file.span(start, this.at), `the key ${shown(key)} is given twice`);
    keys.add(key);
    if (!this.accept(':')) this.expected('a colon');
    return key;
  }

  private skipString(): void {
    const { text } = this.file;
    this.at++;
    for (let code = text.charCodeAt(this.at); code !== 0x22; code = text.charCodeAt(this.at)) {
      if (!(code >= 0x20)) this.expected('a closing quote');
      this.at++;
      if (code === 0x5c && !this.skip(ESCAPE)) this.expected('one of the escapes of JSON');
    }
    this.at++;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.file.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private peek(): string | undefined {
    const { text } = this.file;
    let code = text.charCodeAt(this.at);
    while (code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09) code = text.charCodeAt(++this.at);
    return text[this.at];
  }

  private accept(sign: string): boolean {
    return this.peek() === sign && ++this.at > 0;
  }

  private expected(what: string): never {
    const { file, at } = this;
    fail('syntax', file.span(at), `expected ${what}${at < file.text.length ? '' : ', but the file ends'}`, {
      hint: 'a saved file is one JSON object',
    });
  }
}
