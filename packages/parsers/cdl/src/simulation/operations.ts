/** *SWITCH cards, as values for the inputs that the switches are. */
import { addTo, type Setting, shapeWidth } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { fail, plural, type Span } from '@decksmith/source';
import type { Circuit } from '../lower/circuit.ts';
import { type Device, deviceNamed, nounOf } from '../lower/devices.ts';
import { readInteger, readNumber } from '../lower/numbers.ts';
import { positionGiven } from '../lower/statements.ts';
import type { Survey } from '../lower/survey.ts';
import { isButton, type Panel } from '../lower/switches.ts';
import type { Results } from '../parse.ts';
import { bareName } from '../syntax.ts';
import type { Run } from './runs.ts';

export interface Operation {
  /** From 0: it comes before label cycle `cycle + 1`. */
  readonly cycle: number;
  readonly device: Device;
  readonly value: bigint;
  readonly span: Span;
  /** The input alone might not show it, and that would matter. */
  needsRepeater?: boolean;
}

/** The operations of each run, in order of time. */
export function readOperations(runs: readonly Run[], circuit: Circuit, survey: Survey): Operation[][] {
  return runs.map(({ switches }, index) => {
    const read = switches.flatMap(
      (card) => circuit.diagnostics.attempt(() => operationOf(card, circuit, survey)) ?? [],
    );
    const operations = read.sort((a, b) => a.cycle - b.cycle);
    checkSimultaneous(operations, circuit, survey);
    const previous = new Map<Device, Operation>();
    for (const operation of operations) {
      operation.needsRepeater = isHidden(operation, previous.get(operation.device), index === 0, survey);
      previous.set(operation.device, operation);
    }
    return operations;
  });
}

function operationOf(
  { cycle: when, target, position }: Results['switch'],
  circuit: Circuit,
  survey: Survey,
): Operation | undefined {
  const { diagnostics } = circuit;
  const { span } = target;
  const cycle = readInteger(when, diagnostics) - 1;
  if (cycle < 0) fail('out-of-range', when.span, 'there is no label cycle 0', { hint: 'the first is 1' });
  const device = deviceNamed(circuit.all, target.name);
  const { text } = device.name;
  if (target.subscripts.length || (device.kind !== 'switch' && device.kind !== 'register' && device.kind !== 'bus')) {
    fail('bad-target', span, `${quote(target)} is not a switch`, {
      hint: target.subscripts.length
        ? `write ${text}=POSITION`
        : `${text} is a ${nounOf(device)}; name what SWITCH declares`,
    });
  }
  if (device.kind === 'switch') return { cycle, device, value: BigInt(positionGiven(device, position)), span };
  if (survey.stored.has(device)) {
    diagnostics.warn(
      'ignored-card',
      span,
      `${text} is a ${device.kind} that the design stores into, so this card does nothing`,
      {
        hint: `declare a switch, and set ${text} in its statement`,
      },
    );
    return undefined;
  }
  const level = ['OFF', 'ON'].indexOf(bareName(position)?.text ?? '');
  const value = position.kind === 'number' ? readNumber(position, diagnostics).value : BigInt(level);
  const width = shapeWidth(device.shape);
  if (value < 0n || value >> BigInt(width))
    fail(
      'out-of-range',
      position.span,
      `${quote(position)} is no value for ${text}, which has ${plural(width, 'bit')}`,
      { hint: 'write a number that fits, ON or OFF' },
    );
  return { cycle, device, value, span };
}

/** An input has one value in a cycle, and the hardware has one order of switch statements. */
function checkSimultaneous(operations: readonly Operation[], { diagnostics }: Circuit, { switches }: Survey): void {
  const ranks = new Map([...switches.keys()].map((device, rank) => [device, rank]));
  let together = new Map<Device, Operation>();
  let latest: Operation | undefined;
  operations.forEach((operation, at) => {
    const { cycle, device, span } = operation;
    if (cycle !== operations[at - 1]?.cycle) [together, latest] = [new Map<Device, Operation>(), undefined];
    const twin = together.get(device);
    together.set(device, operation);
    if (twin) {
      diagnostics.error(
        'duplicate-name',
        span,
        `${device.name.text} is operated twice before label cycle ${cycle + 1}`,
        {
          related: [{ span: twin.span, message: 'the other card' }],
          hint: 'give each operation a cycle of its own; between runs, *RESET SWITCH takes back the earlier cards',
        },
      );
    } else if (latest && ranks.get(device)! < ranks.get(latest.device)!) {
      diagnostics.warn(
        'switch-order',
        span,
        `the statement of ${device.name.text} runs before that of ${latest.device.name.text}`,
        {
          hint: 'in one cycle, switches act in the order of their statements, not of their cards; put both in the same order',
        },
      );
    } else if (ranks.has(device)) latest = operation;
  });
}

/** Hardware sees an operation only as a change of the input to a position that the switch is not in. */
function isHidden(
  { cycle, device, value }: Operation,
  previous: Operation | undefined,
  isFirstRun: boolean,
  survey: Survey,
): boolean {
  if (device.kind !== 'switch') return false;
  const hasStatement = survey.switches.get(device)?.positions.has(Number(value)) ?? false;
  const settings = survey.settings.get(device) ?? [];
  if (!isFirstRun) return hasStatement || settings.length > 0;
  if (isButton(device)) return hasStatement && previous?.cycle === cycle - 1;
  if (value === (previous?.value ?? 0n)) return hasStatement || (cycle > 0 && settings.length > 0);
  return hasStatement && cycle > 0 && settings.includes(Number(value));
}

/** The switches that need a repeater, each with whether it must start at 1. */
export function repeatedSwitches(runs: readonly (readonly Operation[])[]): Map<Device, boolean> {
  const repeated = new Map<Device, boolean>();
  runs.forEach((operations, index) => {
    for (const { device, cycle, needsRepeater } of operations)
      if (needsRepeater && !repeated.has(device)) repeated.set(device, index === 0 && cycle === 0);
  });
  return repeated;
}

/** By cycle. A button is let go in the cycle after. */
export function settingsOf(
  operations: readonly Operation[],
  isFirstRun: boolean,
  circuit: Circuit,
  panel: Panel,
): Map<number, Setting[]> {
  const settings = new Map<number, Setting[]>();
  for (const { cycle, device, value, needsRepeater } of operations) {
    const target = circuit.declared.get(device)!;
    const isPressed = device.kind === 'switch' && isButton(device);
    addTo(settings, cycle, { target, value: isPressed ? 1n : value });
    if (isPressed) addTo(settings, cycle + 1, { target, value: 0n });
    if (needsRepeater && (cycle > 0 || !isFirstRun))
      addTo(settings, cycle, { target: panel.repeaters.get(device)!, value: 1n });
  }
  return settings;
}
