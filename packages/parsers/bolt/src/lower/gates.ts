/** A circuit of gates as a two-valued design, where inputs of 0 and 1 leave no node unknown. */
import {
  allOf,
  anyOf,
  constant,
  type Design,
  type Expr,
  gate,
  groupBy,
  type LogicGate,
  not,
  ref,
  STRENGTHS,
  type SwitchCircuit,
} from '@decksmith/ir';
import { DesignBuilder } from '@decksmith/parser-kit';
import { type Diagnostic, DiagnosticList } from '@decksmith/source';

type Driver = Exclude<SwitchCircuit['devices'][number], { kind: 'transistor' }>;

export function lowerGates(circuit: SwitchCircuit): { design: Design; obstacles: readonly Diagnostic[] } {
  const { top, blocks, nodes, devices } = circuit;
  const builder = new DesignBuilder();
  const faults = new DiagnosticList();
  const drivers = groupBy(
    devices.filter((device) => device.kind !== 'transistor'),
    (device) => (device.kind === 'gate' ? device.output : device.node),
  );
  for (const block of blocks) builder.addBlock(block);
  nodes.forEach(({ name, localName, block, span }, node) => {
    const target = builder.addFacility({ kind: 'terminal', localName, block, shape: [], span });
    const own = drivers.get(node);
    if (own) {
      const { block, span } = own[0]!;
      builder.bodies[block]!.push({ kind: 'connect', target: [target], source: joined(own, name, faults), span });
    } else if (top.ports[node] !== 'input' && !faults.hasErrors) {
      faults.error('switch-level', span, `nothing drives ${name}, so it is X and cannot be built`, {
        hint: 'drive it, or list it among the inputs of its module',
      });
    }
  });
  const built = builder.finish(new Set(), faults);
  const facilities = built.facilities.map((facility, node) => ({ ...facility, name: nodes[node]!.name }));
  const outputs = top.ports.flatMap((port, node) =>
    port === 'output' ? { ...facilities[node]!, value: ref(node, 1) } : [],
  );
  const obstacles = faults.all
    .filter(({ severity }) => severity === 'error')
    .map((fault) => (fault.code === 'combinational-loop' ? { ...fault, hint: LOOP_HINT } : fault));
  return { design: { ...built, facilities, outputs }, obstacles };
}

const LOOP_HINT =
  'BOLT has no clock, so a loop of gates can go to sim, debug, and convert to .v or .ml, but cannot be built';

function valueOf({ op, inverts, inputs }: LogicGate): Expr {
  const value = gate(
    op,
    inputs.map((node) => ref(node, 1)),
  );
  return inverts ? not(value) : value;
}

/** The strongest driver wins. A 1 and a 0 of one strength would give X, unless some gate is always stronger. */
function joined(drivers: readonly Driver[], name: string, faults: DiagnosticList): Expr {
  const [first] = drivers;
  if (first!.kind === 'supply') return constant(BigInt(first!.level), 1);
  const gates = drivers.filter((driver) => driver.kind === 'gate');
  const least = gates.reduce((most, { high, low }) => Math.max(most, Math.min(high, low)), 0);
  const ties = Object.values(STRENGTHS).flatMap((strength) => {
    const [ups, downs] = [gates.filter(({ high }) => high === strength), gates.filter(({ low }) => low === strength)];
    const involved = [...new Set([...ups, ...downs])];
    const canTie = strength === STRENGTHS.floating || (ups.length > 0 && downs.length > 0 && involved.length > 1);
    return strength >= least && canTie ? involved : [];
  });
  if (ties.length > 0 && !faults.hasErrors) {
    const rival = least === STRENGTHS.floating ? 'its stored charge' : 'another gate';
    faults.error('switch-level', ties.at(-1)!.span, `${name} is X where this gate disagrees with ${rival}`, {
      related: ties.length > 1 ? [{ span: ties[0]!.span, message: 'another driver' }] : [],
      hint: "to be built, a node needs one driver, or strengths that always decide, as STR='RA' on each does",
    });
  }
  if (gates.length === 1) return valueOf(gates[0]!);
  return anyOf(
    [...groupBy(gates, ({ high }) => high)].map(([high, ups]) =>
      allOf([anyOf(ups.map(valueOf)), ...gates.filter(({ low }) => low > high).map(valueOf)]),
    ),
  );
}
