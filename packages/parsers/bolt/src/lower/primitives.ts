/** The modules that need no definition. The report shows only NTRAN and INVR, and the others follow their pattern. */
import { type Gate, type LogicGate, type NodeId, STRENGTHS, type SwitchDevice } from '@decksmith/ir';
import { type DiagnosticList, fail, plural } from '@decksmith/source';
import type { Invocation } from '../syntax.ts';

export type Drive = Pick<LogicGate, 'high' | 'low'>;

type Primitive = { readonly inputs?: number } & (
  { readonly on: 0 | 1 } | { readonly op: Gate; readonly inverts: boolean }
);

export const PRIMITIVES: ReadonlyMap<string, Primitive> = new Map<string, Primitive>([
  ['NTRAN', { on: 1, inputs: 2 }],
  ['PTRAN', { on: 0, inputs: 2 }],
  ['INVR', { op: 'and', inverts: true, inputs: 1 }],
  ['BUF', { op: 'and', inverts: false, inputs: 1 }],
  ['AND', { op: 'and', inverts: false }],
  ['NAND', { op: 'and', inverts: true }],
  ['OR', { op: 'or', inverts: false }],
  ['NOR', { op: 'or', inverts: true }],
  ['XOR', { op: 'xor', inverts: false }],
  ['XNOR', { op: 'xor', inverts: true }],
]);

export const SUPPLIES: ReadonlyMap<string, 0 | 1> = new Map([
  ['VDD', 1],
  ['VCC', 1],
  ['VSS', 0],
  ['GND', 0],
]);

const LETTERS = { A: STRENGTHS.active, R: STRENGTHS.resistive, F: STRENGTHS.floating };

export const ACTIVE: Drive = { high: STRENGTHS.active, low: STRENGTHS.active };

export const lettersOf = ({ high, low }: Drive): string => ' FRA'[high]! + ' FRA'[low]!;

/** What STR says, if it is given. */
export function driveOf({ settings }: Invocation, diagnostics: DiagnosticList): Drive | undefined {
  let drive: Drive | undefined;
  for (const { name, value } of settings) {
    if (name.text !== 'STR') {
      diagnostics.warn('unused-parameter', name.span, `${name.text} is ignored`, { hint: 'only STR has a meaning' });
      continue;
    }
    if (drive) fail('duplicate-name', name.span, 'STR is given twice', { hint: 'remove one of them' });
    const letters = value.type === 'string' ? value.text.slice(1, -1) : value.text;
    if (!/^[ARF]{2}$/.test(letters)) {
      fail('bad-constant', value.span, 'STR takes two strengths: that of a 1, and that of a 0', {
        hint: "each is A for active, R for resistive or F for floating, as in STR='RR'",
      });
    }
    const strength = (at: number) => LETTERS[letters[at] as keyof typeof LETTERS];
    drive = { high: strength(0), low: strength(1) };
  }
  return drive;
}

/** @param nodes The outputs, then the inputs. */
export function deviceOf(primitive: Primitive, call: Invocation, nodes: NodeId[], drive: Drive): SwitchDevice {
  const { type, outputs, inputs, span } = call;
  if (outputs.length !== 1 || (primitive.inputs ? inputs.length !== primitive.inputs : inputs.length < 2)) {
    const wanted = primitive.inputs ? plural(primitive.inputs, 'input') : 'at least 2 inputs';
    const form =
      'on' in primitive ? `source .${type.text} gate drain` : `y .${type.text} ${primitive.inputs ? 'a' : 'a b'}`;
    failCount(call, `1 output and ${wanted}`, `write ${form};`);
  }
  const [output, ...rest] = nodes as [NodeId, ...NodeId[]];
  if ('op' in primitive)
    return { kind: 'gate', op: primitive.op, inverts: primitive.inverts, output, inputs: rest, ...drive, span };
  if (drive.high !== drive.low || drive.high === STRENGTHS.floating) {
    fail('bad-constant', span, `a transistor cannot have the strengths ${lettersOf(drive)}`, {
      hint: "it is active, which is the default, or resistive, with STR='RR'",
    });
  }
  const [gate, drain] = rest as [NodeId, NodeId];
  return { kind: 'transistor', on: primitive.on, gate, source: output, drain, strength: drive.high, span };
}

export function failCount({ type, outputs, inputs, span }: Invocation, wanted: string, hint: string): never {
  const given = `${plural(outputs.length, 'output')} and ${plural(inputs.length, 'input')}`;
  fail('argument-count', span, `${type.text} has ${wanted}, but this gives ${given}`, { hint });
}
