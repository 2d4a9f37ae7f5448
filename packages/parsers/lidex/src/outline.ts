/** The clauses of a description. An error within a list costs its item, and any other the rest of its unit or module. */
import type { DiagnosticList, SourceFile } from '@decksmith/source';
import { Cursor, type Divider } from './cursor.ts';
import { tokenize, type TokenType } from './lexer.ts';
import type { Results, Start } from './parse.ts';
import type { Element, ModuleText, Step, SystemText, UnitText } from './syntax.ts';

const atSemicolons: Divider = ({ type }) => type === 'semicolon';

/** The manual has commas between a unit's steps as well as within them. A colon shows where a step starts. */
const atUnitSteps: Divider = ({ type }, [next, after]) =>
  type === 'semicolon' ||
  (type === 'comma' && (next?.type === 'colon' || (next?.type === 'name' && after?.type === 'colon')));

const SYSTEM_FORM = 'a description is system NAME; then its constants, units and modules; and then end.';

/** Throws if the text has any fault of syntax. */
export function readSystem(file: SourceFile, diagnostics: DiagnosticList): SystemText {
  const cursor = new Cursor(tokenize(file), file.span(file.text.trimEnd().length), diagnostics);
  const part = <Result>(read: () => Result): Result | undefined => {
    const result = diagnostics.attempt(read);
    if (!result) cursor.skipTo('MODULE', 'UNIT');
    return result;
  };
  const head = part(() => {
    cursor.expect('SYSTEM', 'system', SYSTEM_FORM);
    const name = cursor.expect('name', 'a name', SYSTEM_FORM);
    cursor.expect('semicolon', 'a semicolon', SYSTEM_FORM);
    return { name, constants: clause(cursor, 'CONST', 'systemConstant') };
  });
  const definitions: (UnitText | ModuleText)[] = [];
  let isWhole = head !== undefined;
  while (cursor.peek() !== undefined && !(cursor.peek() === 'END' && cursor.peek(1) !== 'semicolon')) {
    const definition = part(() => {
      if (cursor.peek() === 'UNIT') return readUnit(cursor);
      return cursor.peek() === 'MODULE'
        ? readModule(cursor)
        : cursor.refuse('unit, module or the final end.', SYSTEM_FORM);
    });
    if (definition) definitions.push(definition);
    isWhole = definition !== undefined;
  }
  if (isWhole) {
    diagnostics.attempt(() => {
      cursor.expect('END', 'the final end.', SYSTEM_FORM);
      cursor.expect('period', 'a period', SYSTEM_FORM);
      if (cursor.peek()) cursor.refuse('nothing after the final end.', 'a file holds one system');
    });
  }
  diagnostics.stopOnErrors();
  return { ...head!, definitions };
}

function readUnit(cursor: Cursor): UnitText | undefined {
  const form = 'a unit has the clauses const, var and behavior, in this order, and each ends with end;';
  const head = cursor.heading('unitHead');
  const constants = clause(cursor, 'CONST', 'constant');
  const variables = clause(cursor, 'VAR', 'carrier');
  cursor.expect('BEHAVIOR', 'behavior', form);
  const steps = readSteps(cursor, atUnitSteps);
  close(cursor, form);
  return head && { ...head, kind: 'unit', constants, variables, steps };
}

function readModule(cursor: Cursor): ModuleText | undefined {
  const head = cursor.heading('moduleHead');
  const constants = clause(cursor, 'CONST', 'constant');
  const elements = cursor.take('STRUCTURE') ? readStructure(cursor) : [];
  const synonyms = clause(cursor, 'ALIAS', 'synonym');
  const connections = clause(cursor, 'CONNECTION', 'connection');
  const initializations = clause(cursor, 'INITIALIZE', 'initialization');
  const behaves = cursor.take('BEHAVIOR');
  const cycle = behaves && cursor.peek() === 'lparen' ? cursor.fixed('cycle', 4) : undefined;
  const steps = behaves ? readSteps(cursor, atSemicolons) : [];
  close(
    cursor,
    'a module has the clauses const, structure, alias, connection, initialize and behavior, in this order, and then an end; of its own',
  );
  return head && { ...head, kind: 'module', constants, elements, synonyms, connections, initializations, cycle, steps };
}

function readStructure(cursor: Cursor): Element[] {
  const form = 'a structure has lists that start with mod, var, zerobus or onebus, each with a semicolon after it';
  const readList = (): Element[] | undefined => {
    if (cursor.take('MOD')) return cursor.list('instance');
    const type = cursor.take('VAR') ? 'var' : cursor.take('ZEROBUS') ? 'zerobus' : cursor.take('ONEBUS') && 'onebus';
    return type && cursor.list('carrier').map((declarator) => ({ ...declarator, type }));
  };
  const lists: Element[][] = [];
  for (let list = readList(); list; list = readList()) {
    lists.push(list);
    if (cursor.peek() !== 'END') cursor.expect('semicolon', 'a semicolon', form);
  }
  close(cursor, form);
  return lists.flat();
}

function readSteps(cursor: Cursor, divides: Divider): Step[] {
  const steps = cursor.list('step', divides);
  close(cursor, 'a behavior ends with end;');
  return steps;
}

function clause<Name extends Start>(cursor: Cursor, word: TokenType, start: Name): Results[Name][] {
  if (!cursor.take(word)) return [];
  const items = cursor.list(start);
  if (cursor.peek(1) === 'END') cursor.take('semicolon');
  close(cursor, `the items of ${word.toLowerCase()} have commas between them, and end; after the last`);
  return items;
}

function close(cursor: Cursor, hint: string): void {
  cursor.expect('END', 'end', hint);
  cursor.expect('semicolon', 'a semicolon', hint);
}
