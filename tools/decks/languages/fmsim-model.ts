/** An interpreter that performs micro-operations one by one on 32-bit devices, as FMSIM does. */

export const FUNCTIONS: Readonly<Record<string, (a: number, b: number) => number>> = {
  'F=0': () => 0,
  'F=1': () => 1,
  'F=A': (a) => a,
  'F=B': (_, b) => b,
  'F=-A': (a) => -a,
  'F=-B': (_, b) => -b,
  'F=NOT.A': (a) => ~a,
  'F=NOT.B': (_, b) => ~b,
  'F=A+1': (a) => a + 1,
  'F=B+1': (_, b) => b + 1,
  'F=A+B': (a, b) => a + b,
  'F=A-B': (a, b) => a - b,
  'F=B-A': (a, b) => b - a,
  'F=A^B': (a, b) => a & b,
  'F=AVB': (a, b) => a | b,
  'F=AXB': (a, b) => a ^ b,
};

export interface Wire {
  readonly to: string;
  readonly from: string;
  readonly width: number;
  readonly low: number;
  readonly fromLow: number;
}

export type Operation = readonly [word: string, device: string, choice?: string];

export interface Microinstruction {
  readonly operations: readonly Operation[];
  readonly jump: string;
  readonly target: number;
}

/** Its devices have fixed names. U and V are buses, and W is the input. */
export interface Machine {
  /** The highest bit that is wired is one less. */
  readonly bits: number;
  readonly wires: readonly Wire[];
  readonly program: readonly Microinstruction[];
  readonly start: Readonly<Record<string, number>>;
  /** The device whose bit 1 is T. */
  readonly tested: string;
  /** Where `JVCTR` goes, by bit 0 of the input. */
  readonly vectors: readonly number[];
}

/** A row of the watched registers, buses and words for each value of the input. */
export function interpret(machine: Machine, inputs: readonly number[], watched: readonly string[]): string[] {
  const { bits, wires, program, start, tested, vectors } = machine;
  const data: Record<string, number> = { ...start, VCC: -1 };
  const valueOf = (name: string): number => data[name] ?? 0;
  const moved = ({ from, width, low, fromLow }: Wire): number =>
    ((valueOf(from) >>> fromLow) & ((1 << width) - 1)) << low;
  const input = (port: string): number =>
    wires.reduce((value, wire) => (wire.to === port ? value | moved(wire) : value), 0);
  const fresh: Record<string, () => number> = {
    D: () => input('D'),
    E: () => input('E'),
    I: () => input('I') + 1,
    G: () => input('G PORTA') + input('G PORTB'),
    M: () => valueOf(`M[${input('M MAR')}]`),
  };
  const isBus = (name: string): boolean => name === 'U' || name === 'V';
  const stack: number[] = [];
  let [address, condition] = [0, 0];
  return inputs.map((given) => {
    const before = watched.map((name) => valueOf(name) & ((1 << bits) - 1));
    const { operations, jump, target } = program[address]!;
    let late = 0;
    Object.assign(data, { U: 0, V: 0, W: given });
    for (const [word, name, choice = ''] of operations) {
      if (word === 'ENB') {
        data[name] = fresh[name]?.() ?? valueOf(name);
        for (const wire of wires) if (wire.from === name && isBus(wire.to)) data[wire.to]! |= moved(wire);
      } else if (word === 'LD' && name !== 'M') data[name] = input(name);
      else if (word === 'LD' && input('M MAR') < 4) data[`M[${input('M MAR')}]`] = input('M');
      else if (word === 'SEL')
        data[name] = name === 'X' ? input(`X PORT ${choice}`) : FUNCTIONS[choice]!(input('F PORTA'), input('F PORTB'));
      else if (word === 'TST')
        condition = name === 'K' ? (data[name] = +(input('K PORTA') === input('K PORTB'))) : (valueOf(tested) >> 1) & 1;
      else if (word.startsWith('PRE')) data[name]! += word.endsWith('INC') ? 1 : -1;
      else if (word.startsWith('POST')) late += word.endsWith('INC') ? 1 : -1;
    }
    data['P'] = valueOf('P') + late;
    if (jump === 'JSR') stack.push(address + 1);
    if (jump === 'JVCTR') address = vectors[given & 1]!;
    else if (jump === 'RTN' || jump === (condition ? 'RTN.TR' : 'RTN.FS')) address = stack.pop()!;
    else address = ['JMP', 'JSR', condition ? 'JTR' : 'JFS'].includes(jump) ? target : address + 1;
    return watched.map((name, at) => (isBus(name) ? valueOf(name) : before[at])).join();
  });
}
