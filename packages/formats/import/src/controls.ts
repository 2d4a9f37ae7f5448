/** Finds the one clock and the one asynchronous reset among the inputs, and refuses whatever is richer. */
import { type Aig, HIGH, type Literal, LOW } from '@decksmith/logic';
import { fail, type Span } from '@decksmith/source';
import { type Circuit, type DraftFlop, type DraftPort, nameOf } from './circuit.ts';
import type { Resolved } from './resolve.ts';

export interface Controls {
  readonly clock?: DraftPort | undefined;
  /** Pins of black boxes that are on the clock, and so need no port. */
  readonly clockPins?: ReadonlySet<Sink>;
  readonly reset?: { readonly port: DraftPort; readonly activeLow: boolean } | undefined;
}

/** Some bits that the logic computes, and the place that asks for them. */
export interface Sink {
  readonly span: Span;
  readonly bits: readonly Literal[];
}

type Resolver = (fixed?: { source: Literal; value: Literal }) => Resolved;

const CLOCK_NAME = /(cl(oc)?k|^ck)(_?in?)?$/i;
const ONE_CLOCK = 'use the rising edge of one input everywhere, with enables where storage is to wait';

export function findControls(circuit: Circuit, data: readonly Sink[], resolver: Resolver): Controls {
  const edges = [...circuit.clocks, ...circuit.flops, ...circuit.memories].flatMap(({ clock, span }) =>
    clock === undefined ? [] : [{ clock, span }],
  );
  if (!edges.length && circuit.flops.every(({ clear, preset }) => !clear && !preset)) return {};
  const view = new View(circuit, resolver());
  const clock = edges.length ? findClock(view, edges, resolver) : undefined;
  const reset = findReset(view, circuit);
  if (!clock) return { reset };
  const isClock = (bit: Literal): boolean => view.portOf(view.literalOf(bit)) === clock;
  const clockPins = new Set<Sink>(circuit.outputs.filter(({ pinName, bits }) => pinName && bits.every(isClock)));
  refuseClockAsData(view, clock, [...data.filter((sink) => !clockPins.has(sink)), ...(reset ? [reset.port] : [])]);
  return { clock, clockPins, reset };
}

/** The logic with all its inputs free. */
class View {
  readonly aig: Aig;
  readonly literalOf: Resolved['literalOf'];
  private readonly ports = new Map<Literal, DraftPort>();

  constructor(
    readonly circuit: Circuit,
    { aig, literalOf }: Resolved,
  ) {
    this.aig = aig;
    this.literalOf = literalOf;
    for (const port of circuit.inputs)
      if (!port.pinName) for (const bit of port.bits) this.ports.set(literalOf(bit), port);
  }

  portOf(literal: Literal): DraftPort | undefined {
    return this.ports.get(literal);
  }

  /** The ports that alone make a literal 1, as far as its top OR gates show. */
  portsInSum(sum: Literal): DraftPort[] {
    const terms = new Set([sum]);
    for (const term of terms) {
      const node = term >> 1;
      if (term & 1 && this.aig.isAnd(node)) terms.add(this.aig.left[node]! ^ 1).add(this.aig.right[node]! ^ 1);
    }
    return [...terms].flatMap((term) => this.portOf(term) ?? []);
  }
}

function findClock(view: View, edges: readonly { clock: Literal; span: Span }[], resolver: Resolver): DraftPort {
  const portAt = ({ clock }: { clock: Literal }, inverted = 0): DraftPort | undefined =>
    view.portOf(view.literalOf(clock) ^ inverted);
  const falling = edges.find((edge) => portAt(edge, 1));
  if (falling)
    fail('unsupported-clock', falling.span, `this acts on the falling edge of ${portAt(falling, 1)!.name}`, {
      hint: ONE_CLOCK,
    });

  const first = edges.find((edge) => portAt(edge)) ?? edges[0]!;
  const port = portAt(first) ?? clockInGate(view, first.clock);
  const refuseDerived = (span: Span): never =>
    fail('unsupported-clock', span, 'this clock is neither an input nor the OR of the clock and a condition', {
      hint: ONE_CLOCK,
    });
  if (!port) return refuseDerived(first.span);
  requireOneBit(port, 'clock', first.span);

  const gated = edges.filter((edge) => portAt(edge) !== port);
  const whileHigh = gated.length ? resolver({ source: port.bits[0]!, value: HIGH }) : undefined;
  for (const edge of gated) {
    const other = portAt(edge);
    if (other)
      fail('unsupported-clock', edge.span, `${other.name} is a second clock`, {
        related: [{ span: first.span, message: `the first is ${port.name}` }],
        hint: ONE_CLOCK,
      });
    if (whileHigh!.literalOf(edge.clock) !== HIGH) refuseDerived(edge.span);
  }
  return port;
}

/** An OR does not show which operand is the clock. So a name decides, or else that only one is an input. */
function clockInGate(view: View, gate: Literal): DraftPort | undefined {
  const named = view.circuit.inputs.filter(({ name, pinName }) => !pinName && CLOCK_NAME.test(name));
  const operands = view.portsInSum(view.literalOf(gate));
  const choices = named.length > 1 ? operands.filter((port) => named.includes(port)) : named.length ? named : operands;
  return choices.length === 1 ? choices[0] : undefined;
}

function refuseClockAsData(view: View, clock: DraftPort, sinks: readonly Sink[]): void {
  const { aig, literalOf } = view;
  const reached = new Uint8Array(aig.size);
  reached[literalOf(clock.bits[0]!) >> 1] = 1;
  for (let node = 1; node < aig.size; node++)
    if (aig.isAnd(node)) reached[node] = reached[aig.left[node]! >> 1]! | reached[aig.right[node]! >> 1]!;
  const sink = sinks.find(({ bits }) => bits.some((bit) => reached[literalOf(bit) >> 1]));
  if (sink)
    fail('unsupported-clock', sink.span, `the clock ${clock.name} is used as data here`, {
      hint: 'let the clock go only to the clock pins of storage',
    });
}

/** The value that an asynchronous reset gives a flip-flop, if it has one. */
export function resetValue({ clear = LOW, preset = LOW }: DraftFlop, { literalOf }: Resolved): boolean | undefined {
  return literalOf(preset) !== LOW ? true : literalOf(clear) !== LOW ? false : undefined;
}

function findReset(view: View, { flops, nets }: Circuit): Controls['reset'] {
  let first: { line: Literal; port: DraftPort; span: Span } | undefined;
  for (const flop of flops) {
    const value = resetValue(flop, view);
    if (value === undefined) continue;
    const { span, clear = LOW, preset = LOW, initial } = flop;
    const name = nameOf(nets[flop.net >> 1]!);
    const refuse = (message: string, hint = "make it synchronous, as Yosys's async2sync does"): never =>
      fail('unsupported-reset', span, message, { hint });
    if (value && view.literalOf(clear) !== LOW) refuse(`${name} has both an asynchronous set and a reset`);
    const line = view.literalOf(value ? preset : clear);
    const port = view.portOf(line & ~1) ?? refuse(`the asynchronous reset of ${name} is not straight from an input`);
    requireOneBit(port, 'reset', span);
    first ??= { line, port, span };
    if (port !== first.port) refuse(`${port.name} is a second asynchronous reset, after ${first.port.name}`);
    if (line !== first.line) refuse(`${port.name} resets some flip-flops when it is 1 and others when it is 0`);
    if (initial === !value)
      refuse(`${name} starts at ${+initial}, but its reset makes it ${+value}`, 'give both the same value');
  }
  return first && { port: first.port, activeLow: (first.line & 1) === 1 };
}

function requireOneBit({ name, bits }: DraftPort, role: 'clock' | 'reset', span: Span): void {
  if (bits.length > 1)
    fail(`unsupported-${role}`, span, `the ${role} is one bit of the vector ${name}`, {
      hint: "give it a port of its own, as Yosys's splitnets -ports does",
    });
}
