/** Finds the definitions by their keywords, and parses one statement at a time. */
import { Grammar, quote } from '@decksmith/parser-kit';
import { type DiagnosticList, fail, type SourceFile } from '@decksmith/source';
import { failSyntax } from './errors.ts';
import compiled from './generated/grammar.ts';
import { type Token, tokenize } from './lexer.ts';
import type { Definition, Group, Heading, Instance } from './syntax.ts';

interface Results {
  heading: Heading;
  locals: Group;
  instance: Instance;
}

/** The parser keeps some kilobytes for each token. */
const MOST_TOKENS = 100_000;

const grammar = new Grammar<Results>(compiled);

export function parseFile(file: SourceFile, diagnostics: DiagnosticList): Definition[] {
  const texts: Token[][] = [];
  for (const token of tokenize(file)) {
    if (token.type === 'DEF' || texts.length === 0) texts.push([]);
    texts.at(-1)!.push(token);
  }
  return texts.flatMap((tokens) => diagnostics.attempt(() => definitionOf(tokens, diagnostics)) ?? []);
}

function definitionOf(tokens: readonly Token[], diagnostics: DiagnosticList): Definition | undefined {
  const find = (type: Token['type'], from: number, to = tokens.length): number => {
    let at = from;
    while (at < to && tokens[at]!.type !== type) at++;
    return Math.min(at, to);
  };
  const parse = <Start extends keyof Results>(start: Start, from: number, to: number): Results[Start] => {
    const { file, end } = tokens[Math.max(from, to - 1)]!.span;
    if (to - from > MOST_TOKENS) {
      fail('limit', tokens[from]!.span, `the statement has more than ${MOST_TOKENS} names, numbers and signs`, {
        hint: 'gather its signals into buses',
      });
    }
    const outcome = grammar.parse(start, tokens.slice(from, to), file.span(end));
    return 'result' in outcome ? outcome.result : failSyntax(start, outcome.mismatch, tokens[to]);
  };
  const statements = <Start extends keyof Results>(start: Start, first: number, last: number): Results[Start][] => {
    const results: Results[Start][] = [];
    for (let from = first, to; from < last; from = to) {
      const stop = (to = Math.min(last, find('semicolon', from, last) + 1));
      const result = diagnostics.attempt(() => parse(start, from, stop));
      if (result) results.push(result);
    }
    return results;
  };

  const begin = find('BEGIN', 0);
  const afterHeading = Math.min(begin, find('rparen', 0) + 2);
  const heading = parse('heading', 0, afterHeading);
  const end = find('END', begin);
  if (end === tokens.length) {
    fail('syntax', heading.name.span, `${heading.name.text} has no ${begin === end ? 'BEGIN' : 'END'}`, {
      hint: 'put its instances between BEGIN and END;',
    });
  }
  const locals = statements('locals', afterHeading, begin);
  const instances = statements('instance', begin + 1, end);
  const extra = tokens[tokens[end + 1]?.type === 'semicolon' ? end + 2 : end + 1];
  if (extra)
    fail('syntax', extra.span, `expected DEF, but found ${quote(extra)}`, { hint: 'a definition ends with END;' });
  return { ...heading, locals, instances };
}
