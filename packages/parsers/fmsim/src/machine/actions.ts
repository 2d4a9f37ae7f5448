/** Micro-operations of the data flow, and the code groups that are made of them or of FORTH. */
import { spanOf } from '@decksmith/parser-kit';
import { fail, type Span } from '@decksmith/source';
import { failFunction, quote } from '../errors.ts';
import type { Token } from '../lexer.ts';
import { parseBody } from '../parse.ts';
import type { Definition, Operation } from '../syntax.ts';
import type { AluFunction } from '../words.ts';
import { muxPort } from './devices.ts';
import { type Dictionary, nounOf } from './dictionary.ts';
import { outsideOf } from './forth.ts';
import { type Action, type Count, type Forth, type Group, isRegister } from './model.ts';

const MOST_ACTIONS = 256;

export function actionOf({ word, operand, choice }: Operation, dictionary: Dictionary): Action {
  if (!operand) return { kind: 'group', name: word.text, group: dictionary.find(word, 'group'), span: word.span };
  const named = { name: `${word.text} ${operand.text}`, span: spanOf([word, choice ?? operand]) };
  const entry = word.text === 'TST' ? dictionary.find(operand, 'bit', 'device') : dictionary.find(operand, 'device');
  if (entry.kind === 'bit') return { ...named, kind: 'TST', device: entry.device, bit: entry.bit };
  const device = entry;
  const { type, isTwoState } = device;
  const refuse = (hint: string, noun = nounOf(device)): never =>
    fail('bad-reference', named.span, `${word.text} does not apply to ${device.name}, which is ${noun}`, { hint });
  if (word.text === 'TST') {
    if (type !== 'COMPARATOR') refuse(`test a comparator, or name a bit: EQUATE NAME <-- ${device.name} << 0 >>`);
    return { ...named, kind: 'TST', device, bit: 0 };
  }
  if (choice && type === 'MUX') {
    const port = muxPort(device, choice);
    return { ...named, name: `${named.name} ${/\d+$/.exec(port.name)![0]}`, kind: 'port', device, port };
  }
  if (choice) {
    if (type !== 'ALU') refuse('it selects the function of an ALU or the port of a MUX');
    if (choice.type !== 'alu') failFunction(choice);
    return {
      ...named,
      name: `${named.name} ${choice.text}`,
      kind: 'function',
      device,
      function: choice.text as AluFunction,
    };
  }
  if (word.text === 'ENB') {
    if (type === 'BUS') refuse('enable a device that is connected to it');
    if (isTwoState) refuse('its outputs are always on, so leave this out', '2.STATE');
  } else if (word.text === 'LD') {
    if (!isRegister(device) && type !== 'MEM') refuse('only a REGISTER, a POINTER or a MEM is loaded');
  } else if (type !== 'POINTER') refuse('only a POINTER counts');
  return { ...named, kind: word.text as 'ENB' | 'LD' | Count, device };
}

/** How many micro-operations they come to. */
export function sizeOf(actions: readonly Action[], span: Span): number {
  const size = actions.reduce((sum, action) => sum + (action.kind === 'group' ? action.group.size : 1), 0);
  if (size <= MOST_ACTIONS) return size;
  fail('limit', span, `this comes to more than ${MOST_ACTIONS} micro-operations in one cycle`, {
    hint: 'divide it with CONT',
  });
}

export const expanded = (actions: readonly Action[]): Action[] =>
  actions.flatMap((action) => (action.kind === 'group' ? [action, ...expanded(action.group.body)] : [action]));

export function definitionOf(definition: Definition, dictionary: Dictionary): Group | Forth {
  const { isGroup, body } = definition;
  const { text: name, span } = definition.name;
  const isOperation = ({ type, text }: Token): boolean =>
    type === 'flow' || type === 'select' || dictionary.peek(text)?.kind === 'group';
  const sequencing = body.find(({ type }) => type === 'jump' || type === 'onward');
  if (sequencing) {
    fail('misplaced', sequencing.span, 'a code group lies within one microinstruction, so it has no sequencing word', {
      hint: `write ${sequencing.text} after each use of ${quote(definition.name)}`,
    });
  }
  const isMicrocode = isGroup ? body.some(isOperation) : body.length > 0 && isOperation(body[0]!);
  if (!isMicrocode && !isGroup) return { kind: 'forth', name, body, span };
  const actions = isMicrocode ? parseBody(definition).map((operation) => actionOf(operation, dictionary)) : [];
  const outside = isMicrocode ? undefined : outsideOf(body, dictionary);
  return { kind: 'group', name, hasStrobe: isGroup, body: actions, outside, size: 1 + sizeOf(actions, span), span };
}
