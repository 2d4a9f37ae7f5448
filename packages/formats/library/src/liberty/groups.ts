/**
 * Liberty's syntax: `name : value;`, `name (values);` and `name (values) { ... }`. Only the groups that we need are
 * entered, so the depth of recursion is that of `ENTERED`, whatever the file holds.
 */
import { fail, joinSpans, type SourceFile, type Span, textOf } from '@decksmith/source';
import { Scanner } from './scanner.ts';

/** An attribute, or the head of a group. */
export interface Statement {
  /** In lower case, since libraries do not keep to one. */
  readonly keyword: string;
  readonly span: Span;
  readonly tokens: readonly Span[];
}

export interface Group extends Statement {
  readonly attributes: ReadonlyMap<string, Statement>;
  /** Those that were not entered are here too, but empty. */
  readonly groups: readonly Group[];
}

const ENTERED = new Map([
  ['library', /^(?:cell|lu_table_template)$/],
  ['cell', /^(?:pin|ff)$/],
  ['pin', /^timing$/],
  ['timing', /^(?:cell_(?:rise|fall)|(?:rise|fall)_(?:propagation|transition|constraint))$/],
]);

const NO_ATTRIBUTES: Group['attributes'] = new Map();

const KEYWORD = /[a-z_]/iy;
/** These end a value that lacks its semicolon. Within a line, `A (B + C)` may be a part of a function. */
const ATTRIBUTE_OR_GROUP = /[a-z_]\w*\s*(?::|\([^(){};]*\)\s*\{)/iy;
const KEYWORD_AND_LIST = /[a-z_]\w*\s*\(/iy;

const FORM = 'write name : value; or name (values); or name (values) { ... }';
const BRACES = 'look for a missing or an extra brace before this place';

/** A file has one library, unless several were joined. */
export function readLibraryGroups(file: SourceFile): Group[] {
  const scanner = new Scanner(file);
  const libraries: Group[] = [];
  do {
    if (!scanner.sees(/library\b/iy)) {
      fail('syntax', scanner.here(), libraries.length ? 'the library has ended before this' : 'expected library', {
        hint: libraries.length ? BRACES : 'a Liberty file is text, not compressed, and starts with library (NAME) {',
      });
    }
    const span = scanner.next();
    const head = { keyword: 'library', span, tokens: readList(scanner, span) };
    if (!scanner.take('{')) fail('syntax', scanner.here(), 'expected {', { hint: FORM });
    libraries.push(readGroup(scanner, head));
    while (scanner.take(';'));
  } while (scanner.peek());
  return libraries;
}

function readGroup(scanner: Scanner, head: Statement): Group {
  const attributes = new Map<string, Statement>();
  const groups: Group[] = [];
  while (!scanner.take('}')) {
    if (scanner.take(';')) continue;
    if (!scanner.peek()) unclosed(head);
    if (!scanner.sees(KEYWORD)) fail('syntax', scanner.here(), 'expected an attribute or a group', { hint: FORM });
    const span = scanner.next();
    const keyword = textOf(span).toLowerCase();
    const isSimple = scanner.take(':');
    const statement = { keyword, span, tokens: isSimple ? readValue(scanner) : readList(scanner, span) };
    if (keyword === 'include_file') {
      fail('unsupported', span, 'include_file is not followed', { hint: "put the other file's text in its place" });
    }
    if (isSimple || !scanner.take('{')) attributes.set(keyword, statement);
    else if (keyword === 'library' || (keyword === 'cell' && head.keyword !== 'library')) unclosed(head, span);
    else if (ENTERED.get(head.keyword)?.test(keyword)) groups.push(readGroup(scanner, statement));
    else if (scanner.skipGroup()) groups.push({ ...statement, attributes: NO_ATTRIBUTES, groups: [] });
    else unclosed(statement);
  }
  return { ...head, attributes, groups };
}

function unclosed({ keyword, span }: Statement, next?: Span): never {
  return fail('syntax', span, `this ${keyword} group is not closed`, {
    hint: next ? 'a } is missing within it' : 'a } is missing, or the file was cut short',
    related: next ? [{ span: next, message: 'it should have ended before this' }] : [],
  });
}

function readValue(scanner: Scanner): Span[] {
  const tokens: Span[] = [];
  // The end of the file peeks as '', which every string includes.
  while (!';{}'.includes(scanner.peek())) {
    const last = tokens.at(-1);
    if (last && startsStatement(scanner, last)) break;
    tokens.push(scanner.next());
  }
  return tokens;
}

function startsStatement(scanner: Scanner, { file, end }: Span): boolean {
  if (scanner.sees(ATTRIBUTE_OR_GROUP)) return true;
  if (!scanner.sees(KEYWORD_AND_LIST)) return false;
  const gap = file.text.slice(end, scanner.here().start);
  return file.text[end - 1] === '"' || (/[\r\n]/.test(gap) && !gap.includes('\\'));
}

function readList(scanner: Scanner, keyword: Span): Span[] {
  if (!scanner.take('(')) fail('syntax', keyword, `expected : or ( after ${textOf(keyword)}`, { hint: FORM });
  const tokens: Span[] = [];
  for (let depth = 0; depth > 0 || !scanner.take(')');) {
    const sign = scanner.peek();
    if (';{}'.includes(sign)) fail('syntax', scanner.here(), 'expected )', { hint: FORM });
    depth += sign === '(' ? 1 : sign === ')' ? -1 : 0;
    tokens.push(scanner.next());
  }
  return tokens;
}

export function groupsOf({ groups }: Pick<Group, 'groups'>, keyword: string): Group[] {
  return groups.filter((group) => group.keyword === keyword);
}

/** All of a statement's value, with any quotes. */
export function valueSpan({ span, tokens }: Statement): Span {
  return tokens.length ? joinSpans(tokens[0]!, tokens.at(-1)!) : span.file.span(span.end);
}
