import {
  allOf,
  anyOf,
  type Design,
  type Expr,
  type Facility,
  type FacilityRole,
  NameTable,
  not,
  plainName,
  ref,
  type Statement,
  TRUE,
} from '@decksmith/ir';
import { type Cover, ONE, type Table } from '@decksmith/logic';

/**
 * A table as a Design of one-bit facilities. A name keeps its letters and digits, so `A[3]` becomes `A_3`.
 * @param inverted The outputs whose complement the cover gives.
 */
export function tableAsDesign(
  { name, span, inputs, outputs, registers }: Table,
  cover: Cover,
  inverted: readonly boolean[],
): Design {
  const taken = new NameTable();
  const facilities: Facility[] = [];
  const declare = (text: string, role: FacilityRole): number => {
    // Options and stimulus name a facility in any case.
    const own = taken.claimInAnyCase(plainName(text));
    return facilities.push({ ...role, name: own, localName: own, block: 0, shape: [], width: 1, span }) - 1;
  };
  const [held, stored] = [
    new Map(registers.map((one) => [one.input, one])),
    new Map(registers.map((one) => [one.output, one])),
  ];
  inputs.forEach((text, input) =>
    declare(
      text,
      held.has(input)
        ? { kind: 'register', initial: BigInt(held.get(input)!.initial) }
        : { kind: 'input', declaredAs: 'terminal' },
    ),
  );

  const literals = inputs.map((_, input) => [not(ref(input, 1)), ref(input, 1)] as const);
  const products = cover
    .indices()
    .map((cube): Expr =>
      allOf(cover.boundInputs(cube).map((input) => literals[input]![+(cover.input(cube, input) === ONE)]!)),
    );
  const body = outputs.map((text, output): Statement => {
    const sum = anyOf(cover.cubesOf(output).map((cube) => products[cube]!));
    const source = inverted[output] ? not(sum) : sum;
    const register = stored.get(output);
    if (register) return { kind: 'transfer', target: [ref(register.input, 1)], source, enable: TRUE, span };
    return { kind: 'connect', target: [ref(declare(text, { kind: 'terminal' }), 1)], source, span };
  });
  const ports = [...facilities.keys()].filter(
    (id) => id >= inputs.length || held.get(id)?.isPort || (held.has(id) && stored.size === outputs.length),
  );
  const system = plainName(name);
  return {
    name: system,
    blocks: [{ kind: 'system', name: system, span }],
    facilities,
    aliases: [],
    elements: [],
    outputs: ports.map((id) => ({ ...facilities[id]!, value: ref(id, 1) })),
    bodies: [body],
  };
}
