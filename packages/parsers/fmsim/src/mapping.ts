/** FMGEN's mapping statements, and the microprogram that they encode. */
import type { FieldValue, MicroOperation, MicroOperationUse } from '@decksmith/ir';
import { spanOf } from '@decksmith/parser-kit';
import { type DiagnosticList, fail, plural, type Span } from '@decksmith/source';
import { within } from './errors.ts';
import type { Token } from './lexer.ts';
import { actionOf } from './machine/actions.ts';
import { eachOf, type Machine } from './machine/machine.ts';
import type { Action, Field } from './machine/model.ts';
import type { Deck, Operation, Setting } from './syntax.ts';

type Encodings = Map<string, { readonly fields: FieldValue[]; readonly span: Span }>;

/** What each word of the control store does. */
export function microwordsOf(deck: Deck, machine: Machine, diagnostics: DiagnosticList): MicroOperationUse[][] {
  const encodings = readEncodings(deck, machine, diagnostics);
  const operations = new Map<string, MicroOperation>();
  const operationOf = (name: string, meaning: string, isAlternative: boolean): MicroOperation => {
    if (!operations.has(name)) operations.set(name, { name, meaning, isAlternative, encoding: encodings.get(name) });
    return operations.get(name)!;
  };
  const usesOf = (action: Action): MicroOperationUse[] => {
    const { kind, name, span } = action;
    if (kind === 'group' && !action.group.outside && !encodings.has(name)) return action.group.body.flatMap(usesOf);
    const meaning = kind === 'TST' ? `TST ${action.device.name} ${action.bit}` : name;
    return [{ operation: operationOf(name, meaning, kind === 'function' || kind === 'port'), span }];
  };
  return machine.instructions.map(({ actions, sequencing: { name, target, span } }) => [
    ...actions.flatMap(usesOf),
    { operation: operationOf(name, name, true), target, span },
  ]);
}

/** Several statements for one operation add up, as FMGEN's lists do. */
function readEncodings(deck: Deck, machine: Machine, diagnostics: DiagnosticList): Encodings {
  const { dictionary } = machine;
  const encodings: Encodings = new Map();
  const add = (operation: Operation, fields: readonly FieldValue[], span: Span): void => {
    const { word } = operation;
    const isSequencing = word.type === 'jump' || word.type === 'onward';
    const name = isSequencing ? word.text : actionOf(operation, dictionary).name;
    if (!encodings.has(name)) encodings.set(name, { fields: [], span });
    for (const field of fields) encodings.get(name)!.fields.push(field);
  };
  eachOf(deck, 'encode', diagnostics, ({ word, device, field: name, choices }) => {
    const field = dictionary.find(name, 'field');
    choices.forEach((choice, code) =>
      add(
        { word: { ...word, text: 'SEL' }, operand: device, choice },
        [valueIn(field, { ...choice, value: code })],
        choice.span,
      ),
    );
  });
  eachOf(deck, 'mapping', diagnostics, ({ operation, settings }) =>
    add(
      operation,
      settings.map((setting) => fieldValueOf(setting, operation, machine)),
      spanOf([operation.word, operation.choice ?? operation.operand ?? operation.word]),
    ),
  );
  return encodings;
}

function valueIn({ name, low, width }: Field, { value, span }: Token): FieldValue {
  if (Number.isSafeInteger(value) && value >= 0 && value < 2 ** width) return { low, width, value: BigInt(value) };
  fail('out-of-range', span, `${value} does not fit ${name}, which has ${plural(width, 'bit')}`, {
    hint: 'widen the field',
  });
}

function fieldValueOf(
  { field: name, value }: Setting,
  { word }: Operation,
  { dictionary, wordSize }: Machine,
): FieldValue {
  if (!name) {
    const low = within(value, 0, (wordSize ?? Infinity) - 1, 'a bit of the microword', 'MWORD.SIZE gives their number');
    return { low, width: 1, value: 1n };
  }
  const field = dictionary.find(name, 'field');
  if (value.type === 'number') return valueIn(field, value);
  if (word.type !== 'jump')
    fail('misplaced', value.span, `${word.text} names no label`, {
      hint: `${value.text} is for JMP, JTR, JFS and JSR`,
    });
  return { low: field.low, width: field.width, value: value.text === 'LBL.VALUE' ? 'absolute' : 'relative' };
}
