/** Joins two circuits' ports. A reset that only one of them has is given to the other too. */
import { bitName, flatBitName, groupBy } from '@decksmith/ir';
import { type Literal, LOW, type Port, signalsOf } from '@decksmith/logic';
import { DiagnosticList, didYouMean, listOf, plural, UsageError } from '@decksmith/source';
import { inputsOf, type PairingOptions, type Parties, type Party, type ResetLine } from './party.ts';
import { literalOf, looseName, pairBy, pairByName, pairByOrder, type Pairing, type Pin, pinsOf } from './ports.ts';
import { both, columnWire, type Wire } from './side.ts';

const RESET_NAME = /^(N_?)?(?:RST|RESET)(_?[NBL])?(?:_\d+)?$/;
const CLOCK_NAME = /^(?:CLK|CLOCK|CK)(?:_\d+)?$/;

export interface Wiring {
  readonly columns: number;
  readonly wires: readonly [Map<Literal, Wire>, Map<Literal, Wire>];
  readonly outputs: readonly (readonly [Pin, Pin])[];
  readonly resets: readonly [ResetLine | undefined, ResetLine | undefined];
  /** The reset that only one side has, as the wire that is 1 while it acts. It is the last column. */
  readonly lone: { readonly side: number; readonly wire: Wire } | undefined;
}

export function wire(parties: Parties, options: PairingOptions): Wiring {
  const inputs = both(parties, ({ network }) => inputsOf(network));
  const byName = (ports: readonly [readonly Port[], readonly Port[]]): Pairing<Pin> => {
    const given = pairByName(
      ports,
      parties.some(({ hasRanges }) => !hasRanges),
    );
    if (given.rest[0].length === 0 || !parties.some(({ builtNames }) => builtNames)) return given;
    const built = pairBy(
      both(ports, (list) => list.flatMap(pinsOf)),
      ({ port, offset }) =>
        parties[0].builtNames?.get(port) ?? parties[1].builtNames?.get(port) ?? flatBitName(port, offset),
    );
    return built.pairs.length > given.pairs.length ? built : given;
  };
  const named = byName(inputs);
  const resets = both(parties, (party, at) => resetOf(party, inputs[at], named.rest[at], options));
  const { resetInput } = options;
  if (resetInput && !resets.some((line) => line && looseName(line.port.name) === looseName(resetInput.name)))
    throw new UsageError(`neither file has an input ${resetInput.name} of one bit`);
  const pair = (ports: readonly [readonly Port[], readonly Port[]]): Pairing<Pin> =>
    options.match === 'order' ? pairByOrder(ports) : byName(ports);

  const paired = pair(
    both(inputs, (ports, at) => ports.filter((port) => options.match !== 'order' || port !== resets[at]?.port)),
  );
  const wires = both(parties, ({ held }) => new Map<Literal, Wire>(held));
  let columns = 0;
  for (const pins of paired.pairs) {
    const [one, other] = both(pins, literalOf);
    const source = wires[0].get(one) ?? wires[1].get(other) ?? columnWire(columns++);
    wires[0].set(one, source);
    wires[1].set(other, source);
  }
  const loose = both(resets, (line, at) => (line && !wires[at].has(line.active & ~1) ? line : undefined));
  const reset = loose.some(Boolean) ? columnWire(columns++) : LOW;
  loose.forEach((line, at) => line && wires[at]!.set(line.active & ~1, reset ^ (line.active & 1)));

  const unmatched = both(paired.rest, (pins, at) =>
    pins.filter((pin) => {
      const isIdle = parties[at].optional?.has(pin.port) === true || isIdleClock(pin, parties[at], parties[1 - at]!);
      if (isIdle) wires[at].set(literalOf(pin), LOW);
      return !wires[at].has(literalOf(pin));
    }),
  );
  const outputs = pair(both(parties, (party) => party.outputs));
  const output = both(outputs.rest, (pins, at) => pins.filter(({ port }) => !parties[at].optional?.has(port)));
  refuse(parties, { input: unmatched, output });
  const lone = !loose[0] === !loose[1] ? undefined : { side: loose[0] ? 0 : 1, wire: reset };
  return { columns, wires, outputs: outputs.pairs, resets, lone };
}

function resetOf(
  { network, mayHaveControls }: Party,
  inputs: readonly Port[],
  unpaired: readonly Pin[],
  { resetInput }: PairingOptions,
): ResetLine | undefined {
  const bits = inputs.filter((port) => port.bits.length === 1);
  const given = resetInput && bits.find(({ name }) => looseName(name) === looseName(resetInput.name));
  if (given) return { port: given, active: given.bits[0]! ^ resetInput.level ^ 1 };
  const { reset } = network.shell;
  if (reset) return { port: inputs.at(-1)!, active: reset.signal ^ +!!reset.activeLow };
  const named = mayHaveControls ? bits.filter(({ name }) => RESET_NAME.test(looseName(name))) : [];
  // Where a deck has an input RST, the reset that we add is the one that the deck lacks.
  const port = named.findLast((one) => unpaired.some((pin) => pin.port === one)) ?? named.at(-1);
  const isLow = port && RESET_NAME.exec(looseName(port.name))!.slice(1).some(Boolean);
  return port && { port, active: port.bits[0]! ^ +isLow! };
}

/** A netlist whose flip-flops are all gone still has its clock, as an input that nothing reads. */
function isIdleClock(pin: Pin, { network, mayHaveControls }: Party, other: Party): boolean {
  const { name } = pin.port;
  if (!mayHaveControls || !(CLOCK_NAME.test(looseName(name)) || name === other.network.shell.clockName)) return false;
  return network.aig.countUses(signalsOf(network.shell).sinks)[literalOf(pin) >> 1] === 0;
}

function refuse(
  parties: Parties,
  unmatched: Record<'input' | 'output', readonly [readonly Pin[], readonly Pin[]]>,
): void {
  const diagnostics = new DiagnosticList();
  for (const kind of ['input', 'output'] as const) {
    unmatched[kind].forEach((pins, at) => {
      const [own, other] = [parties[at]!, parties[1 - at]!];
      const rivals = [...new Set(unmatched[kind][1 - at]!.map(({ port }) => port))];
      const ports = [...groupBy(pins, ({ port }) => port)];
      // Ports with no place of their own share the file's, and so one message.
      for (const [span, list] of groupBy(ports, ([port]) => port.span ?? own.span)) {
        const names = list.flatMap(([port, bits]) =>
          bits.length === port.bits.length ? port.name : bits.map(({ offset }) => bitName(port, offset)).reverse(),
        );
        const message = `${other.span.file.name} has no ${kind} ${listOf(names, 'or')}`;
        diagnostics.error('unmatched-port', span, message, { hint: hintFor(kind, list[0]![0], rivals) });
      }
    });
  }
  diagnostics.stopOnErrors();
}

function hintFor(kind: 'input' | 'output', port: Port, rivals: readonly Port[]): string {
  const namesake = rivals.find(({ name }) => looseName(name) === looseName(port.name));
  if (namesake) return `${port.name} has ${plural(port.bits.length, 'bit')} here, and ${namesake.bits.length} there`;
  const near = didYouMean(
    port.name,
    rivals.map(({ name }) => name),
  );
  const remedy =
    kind === 'input' ? '--set holds an input, --reset-input names a reset' : '--observe chooses the outputs';
  return `${near ? `${near} ` : ''}${remedy}, and --match order ignores the names`;
}
