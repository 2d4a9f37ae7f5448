/** Cuts the text into statements at semicolons and keywords, and nests the modules. */
import { failExpected, Grammar } from '@decksmith/parser-kit';
import { type DiagnosticList, fail, limits, type SourceFile, type Span } from '@decksmith/source';
import { failSyntax, FORMS } from './errors.ts';
import compiled from './generated/grammar.ts';
import { type Token, tokenize } from './lexer.ts';
import type { Invocation, ModuleText, Scope } from './syntax.ts';

const grammar = new Grammar<{ heading: Invocation; invocation: Invocation }>(compiled);

const ENDINGS: ReadonlySet<string> = new Set(['semicolon', 'MODULE', 'BEGIN', 'END']);

export interface Outline extends Scope {
  /** With those that are embedded in others. */
  readonly all: ModuleText[];
}

interface Open {
  /** Undefined if its heading could not be read. */
  readonly module: ModuleText | undefined;
  readonly keyword: Token;
  hasBegun: boolean;
}

export function parseModules(file: SourceFile, diagnostics: DiagnosticList): Outline {
  const tokens = tokenize(file);
  const outline: Outline = { modules: new Map(), all: [] };
  const open: Open[] = [];
  let next = 0;
  const here = (): Span => tokens[next]?.span ?? file.span(tokens.at(-1)!.span.end);
  const takeSemicolon = (hint: string): void => {
    if (tokens[next]?.type !== 'semicolon') failExpected('a semicolon', { span: here() }, hint);
    next++;
  };

  const statement = (start: 'heading' | 'invocation'): Invocation | undefined => {
    const first = next++;
    while (next < tokens.length && !ENDINGS.has(tokens[next]!.type)) next++;
    const own = tokens.slice(first, next);
    if (own.length > 2 * limits.width)
      diagnostics.abort('limit', own[0]!.span, `the statement has more than ${2 * limits.width} names and signs`);
    const outcome = grammar.parse(start, own, here());
    return diagnostics.attempt(() => {
      if ('mismatch' in outcome) failSyntax(start, outcome.mismatch);
      takeSemicolon(FORMS[start]);
      return outcome.result;
    });
  };

  const define = (heading: Invocation, outer: Scope): ModuleText => {
    const module = { heading, body: [], modules: new Map(), outer };
    const { text, span } = heading.type;
    const earlier = outer.modules.get(text);
    if (earlier) {
      const related = [{ span: earlier.heading.type.span, message: 'the first' }];
      diagnostics.error('duplicate-name', span, `${text} is defined twice`, { related, hint: 'rename one of them' });
    }
    outer.modules.set(text, module);
    outline.all.push(module);
    return module;
  };

  for (let token = tokens[0]; token; token = tokens[next]) {
    const inner = open.at(-1);
    if (token.type === 'semicolon') next++;
    else if (token.type === 'MODULE') {
      if (open.length >= limits.nesting)
        fail('limit', token.span, `modules are embedded more than ${limits.nesting} deep`, { hint: FORMS.module });
      const heading = statement('heading');
      open.push({ module: heading && define(heading, inner?.module ?? outline), keyword: token, hasBegun: false });
    } else if (!inner) failExpected('MODULE', token, FORMS.module);
    else if (!inner.hasBegun) {
      inner.hasBegun = true;
      if (token.type === 'BEGIN') next++;
      else diagnostics.attempt(() => failExpected('BEGIN', token, FORMS.module));
    } else if (token.type === 'END') {
      open.pop();
      next++;
      diagnostics.attempt(() => takeSemicolon('a module ends with END;'));
    } else if (token.type === 'CASE') {
      fail('unsupported', token.span, "BOLT's case statement cannot be read", {
        hint: 'only its name is published; write the choice with gates or transistors',
      });
    } else {
      const invocation = statement('invocation');
      if (invocation) inner.module?.body.push(invocation);
    }
  }
  for (const { keyword } of open)
    diagnostics.error('syntax', keyword.span, 'this module has no END', { hint: FORMS.module });
  return outline;
}
