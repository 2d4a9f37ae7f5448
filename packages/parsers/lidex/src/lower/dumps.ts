/** `dump`, as a routine that only shows values. */
import { type Expr, memoryWord, not, type Probe, rangeLength, slice, type Step } from '@decksmith/ir';
import { fail, type Span } from '@decksmith/source';
import type { Dump } from '../syntax.ts';
import type { Circuit, Origin } from './circuit.ts';
import { elementLabel, type Instance } from './hierarchy.ts';
import type { Machine } from './machine.ts';
import { type Carrier, countOf, nounOf, type Part } from './model.ts';
import { failNoArray, indexOf } from './places.ts';

export interface Request {
  readonly when: Expr;
  readonly items: readonly Probe[];
  readonly span: Span;
}

export function itemsOf({ name, rows, span }: Dump, { instance: own, carriers, circuit }: Machine): Probe[] {
  const list = (instance: Instance, element: Carrier | Part, first = 0, last = countOf(element) - 1): Probe[] => {
    circuit.reading.meter.spend(last - first + 1, span);
    return Array.from({ length: last - first + 1 }, (_, step) => first + step).flatMap((index): Probe[] => {
      if (element.kind === 'part') {
        const inner = instance.parts.get(element)![index]!;
        return [...inner.module.carriers, ...inner.module.parts].flatMap((one) => list(inner, one));
      }
      const storage = carriers.of(instance, element);
      const value =
        'memory' in storage ? memoryWord(storage.memory, rangeLength(element.bits), index) : storage.nets[index]!.value;
      return [{ label: instance.path + elementLabel(element, index), value }];
    });
  };
  const { scope } = own.module;
  const entry = scope.get(name);
  if (entry.kind === 'constant' || entry.kind === 'unit')
    fail('bad-reference', name.span, `${name.text} is ${nounOf(entry)}`, {
      hint: 'dump a register, a bus or a module',
    });
  if (rows && (entry.kind === 'alias' || !entry.rows)) failNoArray(name.text, rows);
  if (entry.kind === 'alias') {
    const value = slice(list(own, entry.carrier)[0]!.value, entry.low, rangeLength(entry.bits));
    return [{ label: own.path + name.text, value }];
  }
  if (!rows) return list(own, entry);
  const { left, right } = scope.range(rows);
  return list(own, entry, indexOf(entry, BigInt(left), rows), indexOf(entry, BigInt(right), rows));
}

export function lowerDumps(requests: readonly Request[], { block, span }: Origin, { builder }: Circuit): void {
  const steps = requests.flatMap((request, at): Step[] => [
    { kind: 'jump', condition: not(request.when), to: 2 * at + 2, span: request.span },
    { kind: 'show', items: request.items, span: request.span },
  ]);
  if (steps.length > 0)
    builder.routines.push({ block, variables: [], procedures: [{ name: 'dump', parameters: [], steps, span }] });
}
