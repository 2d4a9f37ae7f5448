/** What the design has as ports, and the hierarchy has inside: elements, and names for values within modules. */
import {
  type Alias,
  type Argument,
  asRefs,
  type Design,
  type FacilityId,
  maskOf,
  NameTable,
  ones,
  placeParts,
  type Ref,
  ref,
  slice,
  wholeOf,
} from '@decksmith/ir';
import { partOf, runsIn } from './bits.ts';
import type { Homes } from './homes.ts';
import type { InstanceTree } from './instances.ts';
import { INPUT, OUTPUT } from './ports.ts';
import { connect } from './statements.ts';

/**
 * Gives each element a facility for each pin, and connects them in the instance around it. An input of the design
 * that elements drive becomes a terminal. Returns the inputs that are left, with the bits that each one is.
 */
export function wireElements(design: Design, { top, all }: InstanceTree, table: Homes): Map<string, Ref> {
  for (const instance of all) {
    const { element, parent, span } = instance;
    for (const { name, shape, value } of element?.inputPins ?? [])
      parent!.body.push(connect([table.add(instance, name, shape, INPUT)], value, span));
    for (const { name, shape, value } of element?.outputPins ?? []) {
      const pin = table.add(instance, name, shape, OUTPUT);
      for (const { part, offset } of placeParts(asRefs(value) ?? [])) {
        if (design.facilities[part.facility]!.kind === 'input')
          parent!.body.push(connect([part], slice(pin, offset, part.width), span));
      }
    }
  }

  const driven = bitsOn(design.elements.flatMap(({ outputPins }) => outputPins));
  const names = new NameTable([...design.facilities, ...design.aliases].map(({ name }) => name));
  const inputs = new Map<string, Ref>();
  design.facilities.forEach((facility, id) => {
    if (facility.kind !== 'input') return;
    const { declaredAs, ...named } = facility;
    if (!driven.has(id)) return void inputs.set(named.name, wholeOf(design, id));
    table.facilities[id] = { ...named, kind: 'terminal' };
    for (const run of runsIn(ones(named.width) & ~driven.get(id)!)) {
      const part = partOf(named, run);
      const [name, bits] = [names.claim(part.name), ref(id, run.width, run.low)];
      const input = table.add(top, name, part.shape, { kind: 'input', declaredAs }, named.span);
      top.body.push(connect([bits], input, named.span));
      inputs.set(name, bits);
    }
  });
  return inputs;
}

/**
 * The outputs of the top. A value that a module names is computed there, in a terminal. Every such value gets one,
 * so that observing it in one instance does not make that instance unlike the others.
 */
export function topOutputs(design: Design, { ofBlock }: InstanceTree, table: Homes): Alias[] {
  const terminals = new Map<string, Ref>();
  for (const { name, localName, block, shape, span, value } of design.aliases) {
    const instance = ofBlock[block]!;
    if (!instance.parent || asRefs(value)) continue;
    const terminal = table.add(instance, localName, shape, OUTPUT, span);
    instance.body.push(connect([terminal], value, span));
    terminals.set(name, terminal);
  }
  const taken = bitsOn(design.elements.flatMap(({ inputPins }) => inputPins));
  const isTaken = (part: Ref): boolean => (maskOf(part) & ~(taken.get(part.facility) ?? 0n)) === 0n;
  return design.outputs
    .filter(({ forElement, value }) => !(forElement && asRefs(value)?.every(isTaken)))
    .map((output) => ({ ...output, value: terminals.get(output.name) ?? output.value }));
}

function bitsOn(pins: readonly Argument[]): Map<FacilityId, bigint> {
  const masks = new Map<FacilityId, bigint>();
  for (const part of pins.flatMap(({ value }) => asRefs(value) ?? []))
    masks.set(part.facility, (masks.get(part.facility) ?? 0n) | maskOf(part));
  return masks;
}
