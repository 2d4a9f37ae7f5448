/** JSON whose members keep their places and their order, which `JSON.parse` loses. */
import { fail, limits, type SourceFile, type Span } from '@decksmith/source';

type Value = null | boolean | number | string | readonly Value[] | ReadonlyMap<string, Member>;

const NO_MEMBERS: ReadonlyMap<string, Member> = new Map();

/** A named value. Asking for it as what it is not is an error. */
export class Member {
  constructor(
    readonly name: string,
    readonly span: Span,
    readonly value: Value,
  ) {}

  get(name: string): Member | undefined {
    return this.members().get(name);
  }

  need(name: string): Member {
    return this.get(name) ?? fail('syntax', this.span, `${this.name} has no "${name}"`, { hint: HINT });
  }

  /** The members of a member, which may be absent. */
  list(name: string): Member[] {
    return [...(this.get(name)?.members() ?? NO_MEMBERS).values()];
  }

  items(): readonly Value[] {
    return Array.isArray(this.value) ? (this.value as Value[]) : this.mustBe('an array');
  }

  text(): string {
    return typeof this.value === 'string' ? this.value : this.mustBe('a string');
  }

  integer(): number {
    return typeof this.value === 'number' && (this.value | 0) === this.value ? this.value : this.mustBe('an integer');
  }

  mustBe(what: string): never {
    fail('syntax', this.span, `${this.name} must be ${what}`, { hint: HINT });
  }

  private members(): ReadonlyMap<string, Member> {
    return this.value instanceof Map ? (this.value as Map<string, Member>) : this.mustBe('an object');
  }
}

const HINT = "the JSON that can be read is what Yosys's write_json writes";
const SCALAR = /-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null/y;

export function parseJson(file: SourceFile): Member {
  const { text } = file;
  let at = 0;
  const expected = (what: string): never =>
    fail('syntax', file.span(at), `expected ${what}${at < text.length ? '' : ', but the file ends'}`, { hint: HINT });

  /** Moves to the next sign. Yosys puts comments among its models of cells. */
  const peek = (): string | undefined => {
    for (;;) {
      while (text.charCodeAt(at) <= 32) at++;
      if (text[at] !== '/' || text[at + 1] !== '*') return text[at];
      const end = text.indexOf('*/', at + 2);
      at = end < 0 ? text.length : end + 2;
    }
  };
  const accept = (sign: string): boolean => peek() === sign && ++at > 0;

  const string = (): string => {
    if (peek() !== '"') expected('a name in quotes');
    let [end, isPlain] = [at + 1, true];
    for (let code = text.charCodeAt(end); code !== 34; code = text.charCodeAt(++end)) {
      if (!(code >= 32)) expected('this string to be closed on its line');
      if (code === 92) [end, isPlain] = [end + 1, false];
    }
    let value = text.slice(at + 1, end);
    try {
      if (!isPlain) value = JSON.parse(`"${value}"`) as string;
    } catch {
      expected('a string with the escapes of JSON');
    }
    at = end + 1;
    return value;
  };

  const value = (depth: number): Value => {
    if (depth > limits.nesting) fail('limit', file.span(at), `values are nested more than ${limits.nesting} deep`);
    if (peek() === '"') return string();
    if (accept('[')) {
      const items: Value[] = [];
      if (accept(']')) return items;
      do items.push(value(depth + 1));
      while (accept(','));
      return accept(']') ? items : expected('a comma or ]');
    }
    if (accept('{')) {
      const members = new Map<string, Member>();
      if (accept('}')) return members;
      do {
        peek();
        const [start, name] = [at, string()];
        const span = file.span(start, at);
        if (members.has(name)) fail('duplicate-name', span, `"${name}" is given twice`);
        if (!accept(':')) expected('a colon');
        members.set(name, new Member(name, span, value(depth + 1)));
      } while (accept(','));
      return accept('}') ? members : expected('a comma or }');
    }
    SCALAR.lastIndex = at;
    const word = SCALAR.exec(text)?.[0] ?? expected('a value');
    at += word.length;
    return word === 'null' ? null : word === 'true' || (word !== 'false' && Number(word));
  };

  const root = new Member('the file', file.span(0), value(0));
  return peek() === undefined ? root : expected('the end of the file');
}
