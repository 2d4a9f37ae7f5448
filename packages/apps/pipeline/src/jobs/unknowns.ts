/**
 * A design with unknown values is built as its two-valued twin. One proof allows that: for definite inputs, the two
 * give the same outputs in every cycle. So no output is ever unknown, and what agrees with the twin agrees with the source.
 */
import { bitBlast } from '@decksmith/bitblast';
import {
  constant,
  definiteCount,
  type Design,
  type Expr,
  type Facility,
  labelOf,
  less,
  mux,
  namedAs,
  NameTable,
  ref,
  type Setting,
  type Statement,
  symbolText,
  wholeOf,
  zeroExtend,
} from '@decksmith/ir';
import { type Network, NO_FACTS, type StorageFacts } from '@decksmith/logic';
import {
  both,
  compare,
  type Comparison,
  inputsOf,
  lastCycleOf,
  numberOf,
  partyOf,
  proveByRelation,
  wireValue,
} from '@decksmith/proof';
import { Undecided } from '@decksmith/sim';
import { fail, plural } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { FAULT_HINT } from './check.ts';
import { budgetsOf } from './proof/effort.ts';

/** Of a longer run, a message shows only the end. */
const MOST_CYCLES = 32;

/** The share of the usual steps for the first attempt. */
const INDUCTION = 1 / 4;

const inputsIn = (design: Design): (Facility & { readonly value: Expr })[] =>
  design.facilities.flatMap((facility, id) =>
    facility.kind === 'input' ? { ...facility, value: wholeOf(design, id) } : [],
  );

/** For each input that could be unknown, and is not held at a value: that it is not. */
export function inputsAreDefinite(design: Design, held: readonly Setting[]): Expr[] {
  const isHeld = new Set(held.map(({ target }) => namedAs(design, target)?.name));
  return inputsIn(design).flatMap(({ name, symbols, value }) => {
    if (isHeld.has(name)) return [];
    const count = symbols ? definiteCount(symbols) : Infinity;
    return count < 2 ** value.width ? less(value, constant(BigInt(count), value.width)) : [];
  });
}

/** Ports are compared by their codes, so a symbol that two designs share on a port must have one code. */
export function requireSameCodes(first: Design, second: Design): void {
  const portsOf = (design: Design) => [...inputsIn(design), ...design.outputs].filter(({ symbols }) => symbols);
  const others = new Map(portsOf(first).map((port) => [port.name.toUpperCase(), port]));
  for (const port of portsOf(second)) {
    const other = others.get(port.name.toUpperCase());
    const codes = new Map(other?.symbols!.map((symbol, code) => [symbol, code]));
    const moved = port.symbols!.findIndex((symbol, code) => (codes.get(symbol) ?? code) !== code);
    if (!other || moved < 0) continue;
    const symbol = port.symbols![moved]!;
    fail('unmatched-port', port.span, `${symbol} has the code ${moved} on ${labelOf(port)}`, {
      related: [{ span: other.span, message: `here it has the code ${codes.get(symbol)!}` }],
      hint: 'declare the same values, in the same order, in both files',
    });
  }
}

/** The design behind the inputs of its twin, which come last among the facilities. All else may still be unknown. */
export function behindDefiniteInputs(design: Design, twin: Design): Design {
  const facilities = [...design.facilities];
  const names = new NameTable([...facilities, ...design.aliases].map(({ name }) => name));
  const ids = new Map(facilities.map(({ name }, id) => [name, id]));
  const connections = twin.facilities.flatMap((port): Statement[] => {
    if (port.kind !== 'input') return [];
    const id = ids.get(port.name)!;
    const { block, shape, width, span, symbols } = facilities[id]!;
    const name = names.claim(`${port.name}_value`);
    facilities[id] = { kind: 'terminal', generated: true, name, localName: name, block, shape, width, span };
    let given: Expr = ref(facilities.push(port) - 1, port.width);
    const last = symbols ? definiteCount(symbols) - 1 : Infinity;
    if (last + 1 < 2 ** port.width) {
      const bound = constant(BigInt(last), port.width);
      given = mux(less(given, bound), given, bound);
    }
    return [{ kind: 'connect', target: [ref(id, width)], source: zeroExtend(given, width), span }];
  });
  return { ...design, facilities, bodies: design.bodies.with(0, [...design.bodies[0]!, ...connections]) };
}

/**
 * Fails, with a run that shows why, unless the twin may be built in place of the design.
 * Both are only statements.
 */
export function requireDefinite(design: Design, twin: Design): void {
  const { span } = design.blocks[0]!;
  const source = behindDefiniteInputs(design, twin);
  const outputs = source.outputs.map((output, at) => ({
    ...output,
    value: zeroExtend(twin.outputs[at]!.value, output.width),
  }));
  const networks = both(
    [source, { ...twin, outputs }],
    (own) => bitBlast(translate(own).output, { reset: 'none' }).output,
  );
  const budget = budgetsOf({});
  if (proveByRelation(networks, definiteStorage(twin, networks[1]), budget(INDUCTION)) === 'proved') return;
  const comparison = compare(
    both(networks, (network) => partyOf(network, span)),
    budget(),
    { match: 'order' },
  );
  const { outcome } = comparison;
  if (outcome.verdict === 'proved') return;
  if (outcome.verdict === 'refuted') failUndefined(source, comparison, outcome.run.inputs);
  const message = 'a proof that defined inputs give defined outputs reached its limit';
  const hint = `no output is undefined in the first ${plural(outcome.cleared, 'cycle')}; give all storage a defined starting value, or divide the design`;
  throw new Undecided([{ severity: 'error', code: 'undefined-output', span, message, hint }]);
}

/** The guess that no register is ever unknown. Where it holds, one step of induction is the whole proof. */
function definiteStorage({ facilities }: Design, { shell }: Network): StorageFacts {
  const ranges = [...new Set(shell.flops.map(({ facility }) => facility))].flatMap((facility) => {
    const symbols = facilities[facility]?.symbols;
    const values = Array.from({ length: symbols ? definiteCount(symbols) : 2 }, (_, code) => BigInt(code));
    return symbols !== undefined || facilities[facility]?.width === 1 ? { facility, mask: -1n, values } : [];
  });
  return { ...NO_FACTS, ranges };
}

function failUndefined(source: Design, { sides: [side] }: Comparison, run: readonly Uint8Array[]): never {
  const inputs = inputsIn(source);
  const rows = run.map((row) =>
    inputsOf(side.network).map(({ bits }) => numberOf(bits.map((bit) => wireValue(side.wires.get(bit)!, row)))),
  );
  const simulator = lastCycleOf(source, { start: [], stimulus: { targets: inputs.map(({ value }) => value), rows } });
  const output = source.outputs.find(({ symbols, value }) => symbols && simulator.get(value) >= definiteCount(symbols));
  const cycle = rows.length - 1;
  if (!output) {
    const message = `a proof found that the two-valued design can differ from its source in cycle ${cycle}`;
    fail('check-failed', source.blocks[0]!.span, message, { hint: FAULT_HINT });
  }
  const given = inputs.map((input, column) => {
    const values = rows.slice(-MOST_CYCLES).map((row) => symbolText(row[column]!, input.symbols));
    return `${labelOf(input)}=${rows.length > MOST_CYCLES ? '... ' : ''}${values.join(' ')}`;
  });
  const state = `${labelOf(output)} is ${symbolText(simulator.get(output.value), output.symbols)}`;
  const hasStorage = source.facilities.some(({ kind }) => kind === 'register' || kind === 'delay');
  const cause = given.length > 0 ? ` ${cycle > 0 ? 'of the run' : 'for the input'} ${given.join(', ')}` : '';
  fail('undefined-output', output.span, `${state}${hasStorage ? ` in cycle ${cycle}` : ''}${cause}`, {
    hint: 'hardware has no undefined value, so defined inputs must give defined outputs; a loop without a delay stores nothing',
  });
}
