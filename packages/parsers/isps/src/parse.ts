/** Finds the declarations of a deck, section by section. An error is confined to its declaration. */
import { failExpected } from '@decksmith/parser-kit';
import { fail } from '@decksmith/source';
import type { Cursor } from './cursor.ts';
import type { Token, TokenType } from './lexer.ts';
import { closeBlock, openBlock, parseSteps } from './parse-actions.ts';
import type { Body, Declaration, Head } from './syntax.ts';

const SEPARATORS = new Set<TokenType>(['comma', 'stars']);

/** The qualifiers that may stand in front of a name, without braces. */
const PREFIXES = new Set(['MAIN', 'PROCESS', 'CRITICAL', 'REF']);

export function parseDeclarations(cursor: Cursor, around?: Token): Declaration[] {
  const declarations: Declaration[] = [];
  let section: Token | undefined;
  while (!cursor.isAtClose) {
    if (cursor.accept('comma')) continue;
    if (cursor.accept('stars')) {
      section = parseHeader(cursor);
      continue;
    }
    const defaults = [section, around].filter((qualifiers) => qualifiers !== undefined);
    const declaration = cursor.item(SEPARATORS, () => ({ ...parseDeclaration(cursor), defaults }));
    if (declaration) declarations.push(declaration);
  }
  return declarations;
}

/** Returns the section's qualifiers. Its name means nothing, so any words will do. */
function parseHeader(cursor: Cursor): Token | undefined {
  let inner: Token | undefined;
  while (!cursor.isAtClose && /^[\w{-]/.test(cursor.next.text) && cursor.next.type !== 'BEGIN') {
    if (cursor.next.type === 'qualifiers') inner = cursor.next;
    cursor.at++;
  }
  cursor.item(SEPARATORS, () => cursor.expect('stars', '**', 'write the header of a section as ** Name **'));
  return cursor.accept('qualifiers') ?? inner;
}

function parseDeclaration(cursor: Cursor): { head: Head; body: Body | undefined } {
  const from = cursor.at;
  const head = cursor.parse('head');
  checkPrefixes(cursor.tokens.slice(from, cursor.at));
  const isDefined = cursor.accept('is');
  // The comma after a procedure is often left out.
  if (isDefined && (cursor.next.type === 'BEGIN' || cursor.next.type === 'lparen'))
    return { head, body: cursor.nested(() => parseBody(cursor)) };
  const body = isDefined && ({ kind: 'mapping', value: cursor.parse('mapping') } as const);
  if (!cursor.isAtClose && !SEPARATORS.has(cursor.next.type))
    failExpected('a comma', cursor.next, 'put commas between declarations, and := before the BEGIN of a body');
  return { head, body };
}

function checkPrefixes(tokens: readonly Token[]): void {
  tokens.forEach(({ type, text }, at) => {
    const next = tokens[at + 1];
    if (type !== 'name' || next?.type !== 'name' || PREFIXES.has(text)) return;
    fail('syntax', next.span, `expected a comma, but found ${next.text}`, {
      hint: 'put commas between declarations, and join the words of a name or an alias with periods',
    });
  });
}

function parseBody(cursor: Cursor): Body {
  const opening = openBlock(cursor);
  if (cursor.hasSection) {
    const declarations = parseDeclarations(cursor, opening.qualifiers);
    closeBlock(cursor, opening);
    return { kind: 'sections', declarations };
  }
  const from = cursor.at;
  const action = parseSteps(cursor, opening);
  const tokens = cursor.tokens.slice(from, cursor.at);
  const callees = tokens.filter(({ type }, at) => type === 'name' && tokens[at + 1]?.type === 'lparen');
  return { kind: 'behaviour', action, callees: callees.map(({ text }) => text) };
}
