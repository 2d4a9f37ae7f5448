import { type Design, type Facility, LEVELS, ref, type SwitchCircuit, UNKNOWN_LEVEL } from '@decksmith/ir';
import type { Diagnostic } from '@decksmith/source';

const WIDTH = 2;

/**
 * A switch circuit as users name, set and watch it. A node that is no input is a register, whose starting value is its
 * charge. An open port is an input for now, unless it is on a supply.
 */
export function designOfCircuit(circuit: SwitchCircuit, obstacles: readonly Diagnostic[]): Design {
  const { top, blocks, nodes, devices } = circuit;
  const supplied = new Set(devices.flatMap((device) => (device.kind === 'supply' ? device.node : [])));
  const facilities = nodes.map((node, id): Facility => {
    const named = { ...node, shape: [], width: WIDTH, symbols: LEVELS } as const;
    const isInput = id < top.ports.length && top.ports[id] !== 'output' && !supplied.has(id);
    return isInput
      ? { ...named, kind: 'input', declaredAs: 'terminal' }
      : { ...named, kind: 'register', initial: BigInt(UNKNOWN_LEVEL) };
  });
  const outputs = top.ports.flatMap((_, id) =>
    facilities[id]!.kind === 'input' ? [] : { ...facilities[id]!, value: ref(id, WIDTH) },
  );
  const bodies = blocks.map(() => []);
  return { name: top.name, blocks, bodies, facilities, aliases: [], elements: [], outputs, circuit, obstacles };
}

/** The obstacle that a circuit's first transistor is to every job that needs gates. */
export function transistorInTheWay({ devices, nodes }: SwitchCircuit): Diagnostic | undefined {
  const first = devices.find((device) => device.kind === 'transistor');
  if (!first) return undefined;
  const [source, drain] = [first.source, first.drain].map((node) => nodes[node]!.name);
  return {
    severity: 'error',
    code: 'switch-level',
    span: first.span,
    message: `the transistor between ${source!} and ${drain!} is in the way: only gates can be built`,
    hint: 'transistors can go to sim, debug, verify, translate --model, and convert to .v or .ml',
  };
}
