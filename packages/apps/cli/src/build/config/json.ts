/** Strict JSON with the place of every value and key, which `JSON.parse` gives neither for them nor for its errors. */
import { fail, limits, type SourceFile, type Span } from '@decksmith/source';
import type { Locate } from './problems.ts';

interface Node {
  readonly span: Span;
  readonly key?: Span;
  readonly children: ReadonlyMap<string | number, Node>;
}

export function parseLocated(file: SourceFile): { value: unknown; locate: Locate } {
  const { text } = file;
  let at = 0;
  const take = (pattern: RegExp): Span | undefined => {
    while (at < text.length && ' \t\r\n'.includes(text[at]!)) at++;
    pattern.lastIndex = at;
    return pattern.test(text) ? file.span(at, (at = pattern.lastIndex)) : undefined;
  };
  const expected = (what: string): never =>
    fail('syntax', file.span(at), `expected ${what}${at < text.length ? '' : ', but the file ends'}`, {
      hint: hintAt(text, at),
    });
  const string = (): Span | undefined => {
    const start = take(/"/y)?.start;
    if (start === undefined) return undefined;
    for (; text[at] !== '"'; at++) {
      if (!(text.charCodeAt(at) >= 32)) expected('this string to be closed on its line');
      if (text[at] !== '\\') continue;
      if (!/^\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/.test(text.slice(at, at + 6))) expected('an escape of JSON');
      at++;
    }
    return file.span(start, ++at);
  };

  const node = (depth: number): Node => {
    if (depth > limits.nesting) fail('limit', file.span(at), `values are nested more than ${limits.nesting} deep`);
    const children = new Map<string | number, Node>();
    const scalar = string() ?? take(/-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null/y);
    if (scalar) return { span: scalar, children };
    const span = take(/[[{]/y) ?? expected('a value');
    const isList = text[span.start] === '[';
    const close = isList ? /\]/y : /\}/y;
    if (take(close)) return { span, children };
    do {
      if (isList) children.set(children.size, node(depth + 1));
      else member(children, depth);
    } while (take(/,/y));
    return take(close) ? { span, children } : expected(`a comma or ${isList ? ']' : '}'}`);
  };
  const member = (members: Map<string | number, Node>, depth: number): void => {
    const key = string() ?? expected('a key in double quotes');
    const name = JSON.parse(text.slice(key.start, key.end)) as string;
    const first = members.get(name)?.key;
    if (first)
      fail('duplicate-name', key, `"${name}" is given twice`, { related: [{ span: first, message: 'first here' }] });
    if (!take(/:/y)) expected('a colon');
    members.set(name, { ...node(depth + 1), key });
  };

  const root = node(0);
  if (!take(/$/y)) expected('the end of the file');
  return {
    value: JSON.parse(text),
    locate(path, isKey) {
      const found = path.reduce((parent, step) => parent.children.get(step) ?? parent, root);
      return (isKey && found.key) || found.span;
    },
  };
}

function hintAt(text: string, at: number): string | undefined {
  if (text[at] === '/') return 'JSON has no comments; a configuration that is a module can have them';
  if (text[at] === '\\') return 'write paths with /';
  return /[\]}]/.test(text[at] ?? '') && text.slice(0, at).trimEnd().endsWith(',')
    ? 'JSON has no comma after the last item'
    : undefined;
}
