/**
 * Pass 2 leaves only connections, transfers, stores and `if`.
 *
 * A state becomes a terminal that decodes the state register, and a go-to a transfer to that register. A clock that
 * does not pulse in every cycle decodes a counter. A delay reads the far end of a shift register.
 */
import {
  bitLength,
  branchesOf,
  concat,
  conditional,
  constant,
  copiesOf,
  type Design,
  effectOf,
  equal,
  type Expr,
  type FacilityId,
  type FacilityOf,
  gate,
  gated,
  not,
  type Ref,
  reduce,
  ref,
  slice,
  type Statement,
  TRUE,
  wholeOf,
} from '@decksmith/ir';
import { FacilityTable } from './table.ts';

export function reduceSyntax(design: Design): Design {
  const table = new FacilityTable(design);
  const added = design.blocks.map((): Statement[] => []);
  const delayInputs = new Map<FacilityId, FacilityId>();
  const counters = new Map<number, Ref>();

  design.facilities.forEach((facility, id) => {
    const out = added[facility.block]!;
    let source: Expr;
    if (facility.kind === 'state') {
      const register = wholeOf(design, facility.register);
      source = equal(register, constant(facility.code, register.width));
    } else if (facility.kind === 'clock' && facility.period > 1) {
      const counter = counters.get(facility.period) ?? addCounter(facility, table, out);
      counters.set(facility.period, counter);
      source = decodePhases(facility, counter);
    } else if (facility.kind === 'delay') {
      const { input, output } = addDelayLine(facility, table, out);
      delayInputs.set(id, input.facility);
      source = output;
    } else return;
    table.setRole(id, { kind: 'terminal' });
    out.push({ kind: 'connect', target: [ref(id, facility.width)], source, span: facility.span });
  });

  const reduceAll = (body: readonly Statement[]): Statement[] => body.flatMap(reduceOne);
  const reduceOne = (statement: Statement): Statement[] => {
    const { span } = statement;
    switch (statement.kind) {
      case 'connect': {
        const target = statement.target.map((part) => ({
          ...part,
          facility: delayInputs.get(part.facility) ?? part.facility,
        }));
        return [{ ...statement, target }];
      }
      case 'transfer':
      case 'store':
        return [conditional(statement.enable, { ...statement, enable: TRUE })];
      case 'goto':
        return [
          conditional(statement.enable, { kind: 'transfer', ...effectOf(design, statement), enable: TRUE, span }),
        ];
      case 'if':
        return [{ ...statement, then: reduceAll(statement.then), otherwise: reduceAll(statement.otherwise) }];
      case 'select':
      case 'states':
        return branchesOf(statement).map(({ test, body }) => ({
          kind: 'if',
          condition: test,
          then: reduceAll(body),
          otherwise: [],
          span,
        }));
    }
  };
  const bodies = design.bodies.map((body, block) => [...added[block]!, ...reduceAll(body)]);
  return { ...design, facilities: table.facilities, bodies };
}

/** Counts from 0 to one less than the clock's period. */
function addCounter(clock: FacilityOf<'clock'>, table: FacilityTable, out: Statement[]): Ref {
  const width = bitLength(clock.period - 1);
  const counter = table.derive(clock, 'count', width, { kind: 'register', initial: 0n });
  const toggled = Array.from({ length: width }, (_, bit) =>
    bit === 0
      ? not(slice(counter, 0, 1))
      : gate('xor', [slice(counter, bit, 1), reduce('and', slice(counter, 0, bit))]),
  );
  const goesOn = clock.period === 2 ** width ? TRUE : not(equal(counter, constant(BigInt(clock.period - 1), width)));
  out.push({
    kind: 'transfer',
    target: [counter],
    source: gated(goesOn, concat(toggled.reverse())),
    enable: TRUE,
    span: clock.span,
  });
  return counter;
}

function decodePhases({ width, period }: FacilityOf<'clock'>, counter: Ref): Expr {
  const lastCycleOf = (phase: number): bigint => BigInt(((phase + 1) * period) / width - 1);
  return concat(
    Array.from({ length: width }, (_, phase) => equal(counter, constant(lastCycleOf(phase), counter.width))),
  );
}

function addDelayLine(
  delay: FacilityOf<'delay'>,
  table: FacilityTable,
  out: Statement[],
): { input: Ref; output: Expr } {
  const { width, cycles, span } = delay;
  const initial = copiesOf(delay.initial, width, cycles);
  const input = table.derive(delay, 'in', width, { kind: 'terminal' });
  const line = table.derive(delay, 'line', width * cycles, { kind: 'register', initial });
  const waiting = line.width - width;
  const source = waiting ? concat([slice(line, 0, waiting), input]) : input;
  out.push({ kind: 'transfer', target: [line], source, enable: TRUE, span });
  return { input, output: slice(line, waiting, width) };
}
