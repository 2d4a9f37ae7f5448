/** The jobs that take a switch circuit as it is. */
import { inputPortsOf, STRENGTHS, type SwitchCircuit } from '@decksmith/ir';
import { Undecided } from '@decksmith/sim';
import { Budget, csvText, fail, limits, UsageError } from '@decksmith/source';
import { allowedRows, levelNames, type Model } from '@decksmith/switch';
import type { Loaded } from '../load.ts';

/** The steps for listing a relation. */
const STEPS = 3e8;

/** The circuit of a design, for a writer. */
export function wholeCircuitOf({ design, inputs, settled }: Loaded): SwitchCircuit | undefined {
  const { circuit, outputs } = design;
  if (!circuit) return undefined;
  const ports = design.facilities.slice(0, circuit.top.ports.length).filter(({ kind }) => kind !== 'input');
  const isObserved = outputs.length !== ports.length || outputs.some(({ name }, at) => name !== ports[at]!.name);
  if (isObserved || inputs.length + settled.length > 0)
    throw new UsageError(`${design.name} is taken as it stands here`, 'leave out --set and --observe');
  return circuit;
}

export function requireOneStrength({ devices }: SwitchCircuit): void {
  const weak = devices.find(
    (device) =>
      device.kind !== 'supply' &&
      (device.kind === 'gate' ? Math.min(device.high, device.low) : device.strength) < STRENGTHS.active,
  );
  if (!weak) return;
  fail(
    'switch-level',
    weak.span,
    `this weak ${weak.kind} is in the way: the switch and threshold models have no strengths`,
    {
      hint: 'they would take a ratioed circuit for a short; sim does know strengths',
    },
  );
}

/** As CSV: every assignment to a circuit's ports that a model allows. */
export function listRelation(loaded: Loaded, model: Model): string {
  const circuit = wholeCircuitOf(loaded);
  if (!circuit)
    throw new UsageError(`${loaded.design.name} is no switch circuit`, 'a model is for BOLT and CMOS terms');
  requireOneStrength(circuit);
  const { top } = circuit;
  const names = levelNames(model);
  const hint = 'verify sets a circuit against a specification, and lists nothing';
  if (names.length ** inputPortsOf(circuit).length > limits.cubes)
    fail('limit', top.span, `the inputs of ${top.name} have more than ${limits.cubes} combinations`, { hint });
  const rows = allowedRows(circuit, model, new Budget(STEPS));
  if (!rows) {
    const message = `the relation of ${top.name} takes too long to list`;
    throw new Undecided([{ severity: 'error', code: 'limit', span: top.span, message, hint }]);
  }
  const header = top.ports.map((_, node) => csvText(top.nodes[node]!.name));
  return `${[header, ...rows.map((row) => row.map((level) => names[level]))].map((row) => row.join()).join('\n')}\n`;
}
