/** Finds the actions of a body. An error is confined to its action. */
import { failExpected, spanOf } from '@decksmith/parser-kit';
import { fail } from '@decksmith/source';
import type { Cursor } from './cursor.ts';
import type { Token, TokenType } from './lexer.ts';
import type { Action, Alternative } from './syntax.ts';

const STEPS = new Set<TokenType>(['NEXT', 'semicolon']);
const COMMA = new Set<TokenType>(['comma']);
const DECODE_FORM = 'write DECODE X => BEGIN 0 := ..., 1 := ..., OTHERWISE := ... END';

export interface Opening {
  readonly bracket: Token;
  readonly name: Token | undefined;
  readonly qualifiers: Token | undefined;
}

/** Whether a block starts here. Parentheses that an operator follows belong to an expression. */
function isAtBlock({ next, typeAfter }: Cursor): boolean {
  return next.type === 'BEGIN' || (next.type === 'lparen' && typeAfter !== 'transfer' && typeAfter !== 'concat');
}

export function openBlock(cursor: Cursor): Opening {
  const bracket = cursor.accept('lparen') ?? cursor.expect('BEGIN', 'BEGIN', DECODE_FORM);
  const [early, name] = [cursor.accept('qualifiers'), cursor.accept('quoted')];
  return { bracket, name, qualifiers: early ?? cursor.accept('qualifiers') };
}

export function closeBlock(cursor: Cursor, { name }: Opening): void {
  cursor.at++;
  const again = cursor.accept('quoted');
  const plain = ({ text }: Token): string => text.replace(/\s+/g, '').toUpperCase();
  if (!again || !name || plain(again) === plain(name)) return;
  cursor.diagnostics.error('syntax', again.span, 'this block ends with another name than it begins with', {
    hint: 'the two must be the same; an END may be missing or misplaced',
    related: [{ span: name.span, message: 'it begins here' }],
  });
}

/** The rest of a block that has been opened. */
export function parseSteps(cursor: Cursor, opening: Opening): Action {
  const steps: Action[][] = [[]];
  while (!cursor.isAtClose) {
    const action = cursor.item(STEPS, () => {
      const read = parseAction(cursor);
      if (cursor.isAtClose || STEPS.has(cursor.next.type)) return read;
      const hint = 'join actions with NEXT or a semicolon; declarations need a section, such as ** Registers **';
      return failExpected('NEXT, a semicolon or the end of the block', cursor.next, hint);
    });
    if (action) steps.at(-1)!.push(action);
    cursor.accept('semicolon');
    if (cursor.accept('NEXT')) steps.push([]);
  }
  closeBlock(cursor, opening);
  return { kind: 'block', steps, qualifiers: opening.qualifiers, span: opening.bracket.span };
}

function parseAction(cursor: Cursor): Action {
  return cursor.nested((): Action => {
    const first = cursor.next;
    const { span } = first;
    if (isAtBlock(cursor)) return parseSteps(cursor, openBlock(cursor));
    if (cursor.accept('REPEAT')) return { kind: 'repeat', action: parseAction(cursor), span };
    if (cursor.accept('jump')) {
      const label = cursor.expect('name', 'a name', `${first.text} takes the name of a procedure or a labelled action`);
      return { kind: 'jump', verb: first.text, label, span: spanOf([first, label]) };
    }
    if (cursor.accept('IF')) {
      const condition = cursor.parse('expression');
      cursor.expect('then', '=>', 'write IF condition => action');
      return { kind: 'if', condition, action: parseAction(cursor), span: spanOf([first, condition]) };
    }
    if (cursor.accept('DECODE')) return parseDecode(cursor, first);
    if (first.type === 'name' && (cursor.typeAfter === 'is' || cursor.typeAfter === 'qualifiers')) {
      cursor.at++;
      const qualifiers = cursor.accept('qualifiers');
      cursor.expect('is', ':=', 'qualifiers follow an operator, a label, a declaration or BEGIN');
      const action: Action = { kind: 'block', steps: [[parseAction(cursor)]], qualifiers, span };
      return { kind: 'labelled', name: first.text, action, span };
    }
    const value = cursor.parse('expression');
    return { kind: 'expression', value, span: value.span };
  });
}

function parseDecode(cursor: Cursor, keyword: Token): Action {
  const subject = cursor.parse('expression');
  cursor.expect('then', '=>', DECODE_FORM);
  const opening = openBlock(cursor);
  const alternatives: Alternative[] = [];
  while (!cursor.isAtClose) {
    const alternative = cursor.item(COMMA, () => parseAlternative(cursor));
    if (alternative) alternatives.push(alternative);
    cursor.accept('comma');
  }
  closeBlock(cursor, opening);
  return { kind: 'decode', subject, alternatives, qualifiers: opening.qualifiers, span: spanOf([keyword, subject]) };
}

function parseAlternative(cursor: Cursor): Alternative {
  const { type, span } = cursor.next;
  if (type === 'number' && cursor.ending.type !== 'is')
    fail('syntax', span, 'this selector has no :=', { hint: 'several selectors need brackets, as in [1,4:7] := ...' });
  const isSelector = type === 'number' || type === 'lbracket';
  const selector = cursor.accept('OTHERWISE') ? 'otherwise' : isSelector ? cursor.parse('selector') : undefined;
  if (selector) cursor.expect('is', ':=', DECODE_FORM);
  const action = parseAction(cursor);
  if (!cursor.isAtClose && cursor.next.type !== 'comma')
    failExpected(
      'a comma or the end of the list',
      cursor.next,
      'an alternative of several actions needs BEGIN and END',
    );
  return { selector, action, span };
}
