import { type Interval, type Probe, rangeLength, shapeWidth } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { fail } from '@decksmith/source';
import { keyOf } from '../lexer.ts';
import type { Scope } from '../lower/circuit.ts';
import { isPositional } from '../lower/devices.ts';
import { lowerValue } from '../lower/expressions.ts';
import { isRange, membersOf, readInteger } from '../lower/numbers.ts';
import { resolve } from '../lower/references.ts';
import type { Results } from '../parse.ts';
import { childrenOf, type Node, type Reference } from '../syntax.ts';
import { addressesOn } from './loads.ts';

export interface Request {
  readonly probes: readonly Probe[];
  readonly interval: Omit<Interval, 'columns'>;
}

/** One *OUTPUT card. A clock cycle is a round of all phases of the first clock. */
export function readOutput({ when, list }: Results['output'], scope: Scope): Request {
  const { diagnostics, all } = scope.circuit;
  const trigger = keyOf(when.name);
  const hint = 'write LABEL(n,m) or CLOCK(n,m), for cycle n and every mth after it';
  if ((trigger !== 'LABE' && trigger !== 'CLOC') || when.subscripts.length !== 2)
    fail('syntax', when.span, `${quote(when)} does not say when to print`, { hint });
  const [first, period] = when.subscripts.map((node) => readInteger(node, diagnostics)) as [number, number];
  if (period === 0) fail('out-of-range', when.subscripts[1]!.span, 'the interval cannot be 0', { hint });
  const phases = trigger === 'CLOC' ? shapeWidth(all.devices.all.find(({ kind }) => kind === 'clock')?.shape ?? []) : 1;
  return {
    probes: list.flatMap((reference) => diagnostics.attempt(() => probesOf(reference, scope)) ?? []),
    interval: { first: first * phases, period: period * phases, onClock: trigger === 'CLOC' },
  };
}

function probesOf(reference: Reference, scope: Scope): Probe[] {
  const { device } = resolve(reference, scope);
  const { subscripts, span } = reference;
  if ((isPositional(device) || device.kind === 'clock') && !subscripts.length)
    return [{ label: labelOf(reference), value: scope.view.valueOf(device, span) }];
  const isWords = device.kind === 'memory' && subscripts.length === 1 && isRange(subscripts[0]!);
  if (!isWords) return [{ label: labelOf(reference), value: lowerValue(reference, scope) }];
  const range = addressesOn(device, reference, scope);
  scope.circuit.meter.spend(rangeLength(range), span);
  return membersOf(range).flatMap((address) => {
    const word: Reference = { ...reference, subscripts: [{ kind: 'number', text: `${address}`, span }] };
    return { label: labelOf(word), value: lowerValue(word, scope) };
  });
}

/** As it is written, with each name cut to four characters. */
function labelOf(node: Node): string {
  if (node.kind === 'concat') return childrenOf(node).map(labelOf).join('-');
  if (node.kind !== 'reference') return node.kind === 'number' ? node.text : quote(node);
  return keyOf(node.name) + (node.subscripts.length ? `(${node.subscripts.map(labelOf).join()})` : '');
}
