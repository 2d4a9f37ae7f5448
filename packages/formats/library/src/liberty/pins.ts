import { type Group, groupsOf } from './groups.ts';
import { choice, flag, refuse, wordsOf } from './values.ts';

export interface Pin extends Pick<Group, 'attributes' | 'groups'> {
  readonly name: string;
}

export interface Pins {
  readonly inputs: readonly Pin[];
  readonly outputs: readonly Pin[];
}

/** Anything larger is a macro. */
const MOST_PINS = 64;

/** What marks a cell or a pin as more than plain logic. */
const SPECIAL = {
  groups: ['latch', 'latch_bank', 'ff_bank', 'statetable', 'bus', 'bundle', 'memory'],
  flags: [
    'pad_cell',
    'is_pad',
    'is_level_shifter',
    'is_isolation_cell',
    'is_macro_cell',
    'always_on',
    'is_clock_gating_cell',
    'clock_gate_out_pin',
  ],
  attributes: [
    'clock_gating_integrated_cell',
    'retention_cell',
    'switch_cell_type',
    'contention_condition',
    'three_state',
    'x_function',
    'driver_type',
  ],
};

/** The signal pins of a cell, or undefined if it is of a kind that mapping cannot use. */
export function plainPins(cell: Group): Pins | undefined {
  if (isSpecial(cell)) return undefined;
  const declarations = groupsOf(cell, 'pin').flatMap((group) => wordsOf(group).map((name) => ({ ...group, name })));
  if (declarations.length > MOST_PINS) return undefined;
  // `pin (A, B)` may give what the two share, and `pin (A)` the rest.
  const byName = new Map<string, Pin>();
  for (const { name, attributes, groups } of declarations) {
    const earlier = byName.get(name);
    byName.set(name, {
      name,
      attributes: new Map([...(earlier?.attributes ?? []), ...attributes]),
      groups: [...(earlier?.groups ?? []), ...groups],
    });
  }
  const pins = [...byName.values()];
  const facing = (direction: string): Pin[] => pins.filter((pin) => directionOf(pin) === direction);
  const [inputs, outputs] = [facing('input'), facing('output')];
  return facing('inout').length || [...inputs, ...outputs].some(isSpecial) ? undefined : { inputs, outputs };
}

function isSpecial(owner: Group | Pin): boolean {
  return (
    owner.groups.some(({ keyword }) => SPECIAL.groups.includes(keyword)) ||
    SPECIAL.flags.some((name) => flag(owner, name)) ||
    SPECIAL.attributes.some((name) => owner.attributes.has(name))
  );
}

function directionOf(pin: Pin): string {
  const direction = choice(pin, 'direction') || (pin.attributes.has('function') ? 'output' : 'input');
  return ['input', 'output', 'inout', 'internal'].includes(direction)
    ? direction
    : refuse(pin, 'direction', 'input, output, inout or internal');
}
