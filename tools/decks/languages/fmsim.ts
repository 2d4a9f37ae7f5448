/** Random microcoded machines. */
import { type Dice, MODEL_CYCLES, type RandomDeck } from './dice.ts';
import { FUNCTIONS, interpret, type Machine, type Microinstruction, type Operation, type Wire } from './fmsim-model.ts';

/** Each with its type and its ports. Every machine has the first. */
const DEVICES: Readonly<Record<string, readonly string[]>> = {
  R: ['3.STATE REGISTER', 'R'],
  S: ['3.STATE REGISTER', 'S'],
  P: ['3.STATE POINTER', 'P'],
  D: ['DRIVER', 'D'],
  E: ['DRIVER', 'E'],
  F: ['3.STATE ALU', 'F PORTA', 'F PORTB'],
  G: ['ADDER', 'G PORTA', 'G PORTB'],
  I: ['INCREMENTER', 'I'],
  K: ['COMPARATOR', 'K PORTA', 'K PORTB'],
  X: ['3.STATE 2 MUX', 'X PORT 0', 'X PORT 1'],
  M: ['4 8.BIT.MEM', 'M', 'M MAR'],
};

export function randomFmsim(dice: Dice): RandomDeck {
  const bits = Math.min(8, 2 + dice.size);
  const devices = Object.keys(DEVICES).filter((name) => name === 'R' || dice.has(0.3));
  const registers = devices.filter((name) => 'RSP'.includes(name));
  const sources = devices.filter((name) => name !== 'K');
  const buses = ['U', 'V'].slice(0, sources.length);
  const program = programOf(dice, devices, sources);
  const machine: Machine = {
    bits,
    wires: wiresOf(dice, bits, devices, sources, buses),
    program,
    // Their highest bits are 1, so that each register has them all.
    start: Object.fromEntries(registers.map((name) => [name, dice.between(2 ** (bits - 1), 2 ** bits - 1)])),
    tested: dice.pick(['R', 'U', 'W', ...devices.filter((name) => name === 'F')]),
    vectors: [0, dice.below(1 + program.findIndex(({ jump }) => jump === 'JMP' || jump === 'JVCTR'))],
  };
  const watched = [...registers, ...buses, ...(devices.includes('M') ? [0, 1, 2, 3].map((at) => `M[${at}]`) : [])];
  const inputs = Array.from({ length: MODEL_CYCLES }, () => dice.below(2 ** bits));
  return {
    text: textOf(dice, machine, devices, buses),
    model: { stimulus: inputs.map((W) => ({ W })), watched, rows: interpret(machine, inputs, watched) },
  };
}

function wiresOf(dice: Dice, bits: number, devices: string[], sources: string[], buses: string[]): Wire[] {
  const wire = (to: string, from: string): Wire => {
    const width = to === 'M MAR' ? 2 : dice.pick([2, bits - 1, bits, bits]);
    const low = to === 'M MAR' ? dice.below(2) : dice.between(0, bits - width);
    return { to, from, width, low, fromLow: dice.between(0, bits - width) };
  };
  const extras = ['VCC', 'GND', ...devices.filter((name) => 'RK'.includes(name))];
  const ports = devices.slice(1).flatMap((name) => DEVICES[name]!.slice(1));
  return [
    { to: 'R', from: 'W', width: bits, low: 0, fromLow: 0 },
    ...(dice.chance(0.7) ? [wire('R', dice.pick(sources))] : []),
    ...ports.flatMap((port) => [
      wire(port, dice.pick([...buses, ...buses, 'W', ...sources])),
      ...(dice.chance(0.3) ? [wire(port, dice.pick(extras))] : []),
    ]),
    ...sources.map((source, at) => wire(buses[at] ?? dice.pick(buses), source)),
  ];
}

/** A loop, and perhaps a subroutine after it. */
function programOf(dice: Dice, devices: readonly string[], sources: readonly string[]): Microinstruction[] {
  const enable = (): Operation => ['ENB', dice.pick(sources)];
  const load = (): Operation => ['LD', dice.pick(devices.filter((name) => 'RSPM'.includes(name)))];
  const operation = (): Operation =>
    dice.oneOf<Operation>(
      enable,
      enable,
      load,
      load,
      () => ['TST', devices.includes('K') && dice.chance(0.6) ? 'K' : 'T'],
      devices.includes('F') && (() => ['SEL', 'F', dice.pick(Object.keys(FUNCTIONS))]),
      devices.includes('X') && (() => ['SEL', 'X', dice.pick(['0', '1'])]),
      devices.includes('P') && (() => [dice.pick(['PRE.INC', 'PRE.DEC', 'POST.INC', 'POST.DEC']), 'P']),
    );
  const length = dice.between(2, 2 + 2 * dice.size);
  const subroutine = dice.has(0.25) ? [dice.pick(['CONT', 'RTN.TR', 'RTN.FS']), 'RTN'] : [];
  const jumps = Array.from({ length: length - 1 }, () =>
    dice.pick(['CONT', 'CONT', 'JTR', 'JFS', ...subroutine.map(() => 'JSR')]),
  );
  return [...jumps, dice.chance(0.2) ? 'JVCTR' : 'JMP', ...subroutine].map((jump, address) => ({
    operations: [...dice.some(0, 2 + 3 * dice.size, operation), ...(address ? [] : [['LD', 'R'] as const])],
    jump,
    target: jump === 'JSR' ? length : jump === 'JMP' ? 0 : dice.below(length),
  }));
}

function textOf(dice: Dice, machine: Machine, devices: readonly string[], buses: readonly string[]): string {
  const { wires, program, start, tested, vectors } = machine;
  const field = (low: number, width: number): string => `<< ${low} :: ${low + width - 1} >>`;
  const groups: string[] = [];
  const lines = program.map(({ operations, jump, target }, address) => {
    const words = operations.map((operation) => operation.join(' '));
    if (words.length > 1 && dice.chance(0.2)) {
      const name = dice.name('GROUP.');
      groups.push(`${dice.maybe(0.7, 'CODE.GROUP ')}: ${name} ${words.splice(0, 2, name).join(' ')} ;`);
    }
    const end = jump === 'JVCTR' ? 'ENB MAP JVCTR' : jump.startsWith('J') ? `${jump} L${target}` : jump;
    return `[ L${address} ] ${[...words, end].join(' ')}`;
  });
  const map = ['2 8.BIT.PROM MAP', '!! MAP MAR << 0 >> <-- W << 0 >>', '!! MPC <-- MAP'];
  const hasVectors = program.some(({ jump }) => jump === 'JVCTR');
  return [
    ...[...buses, 'W'].map((name) => `BUS ${name}`),
    ...devices.map((name) => `${DEVICES[name]![0]!} ${name}`),
    ...wires.map(
      ({ to, from, width, low, fromLow }) => `!! ${to} ${field(low, width)} <-- ${from} ${field(fromLow, width)}`,
    ),
    ...(hasVectors ? map : []),
    `EQUATE T <-- ${tested} << 1 >>`,
    ...groups,
    `${program.length} LABELS ${program.map((_, at) => `L${at}`).join(' ')} : RANDOM`,
    ...lines,
    ';',
    ...(hasVectors ? [`2 LOAD.VCTRS 0 MAP ${vectors.map((address) => `L${address}`).join(' ')}`] : []),
    ...Object.entries(start).map(([name, value]) => `${value} 0 WT ${name}`),
    '',
  ].join('\n');
}
