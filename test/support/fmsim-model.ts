/** Random machines, and an interpreter that performs micro-operations one by one on 32-bit devices, as FMSIM does. */
const FUNCTIONS = {
  'F=0': () => 0,
  'F=1': () => 1,
  'F=A': (a) => a,
  'F=B': (a, b) => b,
  'F=-A': (a) => -a,
  'F=-B': (a, b) => -b,
  'F=NOT.A': (a) => ~a,
  'F=NOT.B': (a, b) => ~b,
  'F=A+1': (a) => a + 1,
  'F=B+1': (a, b) => b + 1,
  'F=A+B': (a, b) => a + b,
  'F=A-B': (a, b) => a - b,
  'F=B-A': (a, b) => b - a,
  'F=A^B': (a, b) => a & b,
  'F=AVB': (a, b) => a | b,
  'F=AXB': (a, b) => a ^ b,
};
const DEVICES = {
  U: 'BUS',
  V: 'BUS',
  R: '3.STATE REGISTER',
  S: '3.STATE REGISTER',
  P: '3.STATE POINTER',
  D: 'DRIVER',
  E: 'DRIVER',
  F: '3.STATE ALU',
  G: 'ADDER',
  I: 'INCREMENTER',
  K: 'COMPARATOR',
  X: '3.STATE 2 MUX',
  M: '4 8.BIT.MEM',
};
const PORTS = [
  'R',
  'S',
  'P',
  'D',
  'E',
  'I',
  'M',
  'M MAR',
  'X PORT 0',
  'X PORT 1',
  ...[...'FGK'].flatMap((name) => [`${name} PORTA`, `${name} PORTB`]),
];
const SOURCES = [...'RSPDEFGIXM'];
const LENGTH = 8;

export const WATCHED = ['R', 'S', 'P', 'U', 'V', 'M[0]', 'M[1]', 'M[2]', 'M[3]'];

export function randomMachine(random) {
  const wire = (to, from) => {
    const width = to === 'M MAR' ? 2 : random.pick([2, 5, 6, 6]);
    const low = to === 'M MAR' ? random.below(2) : random.below(7 - width);
    return { to, from, width, low, fromLow: random.below(7 - width) };
  };
  const wires = [
    ...PORTS.flatMap((port) => [
      wire(port, random.pick([...'UVUV', ...SOURCES])),
      ...(random.chance(0.3) ? [wire(port, random.pick(['VCC', 'GND', 'R', 'K']))] : []),
    ]),
    ...SOURCES.map((source, at) => wire(at < 2 ? 'UV'[at] : random.pick([...'UV']), source)),
  ];
  const operation = () =>
    random.pick([
      ...[0, 1, 2].map(() => ['ENB', random.pick(SOURCES)]),
      ...[0, 1].map(() => ['LD', random.pick([...'RSPMM'])]),
      ['SEL', 'F', random.pick(Object.keys(FUNCTIONS))],
      random.pick([
        ['SEL', 'X', random.below(2)],
        ['TST', 'K'],
        ['TST', 'T'],
        [random.pick(['PRE.INC', 'PRE.DEC', 'POST.INC', 'POST.DEC']), 'P'],
      ]),
    ]);
  const program = Array.from({ length: LENGTH }, (_, address) => ({
    operations: Array.from({ length: random.below(12) }, operation),
    jump: address === LENGTH - 1 ? 'JMP' : random.pick(['CONT', 'CONT', 'JTR', 'JFS']),
    target: random.below(LENGTH),
  }));
  const start = { R: 32 + random.below(32), S: 32 + random.below(32), P: 32 + random.below(32) };
  const tested = random.pick([...'RUF']);
  const field = (low, width) => `<< ${low} :: ${low + width - 1} >>`;
  const text = [
    ...Object.entries(DEVICES).map(([name, type]) => `${type} ${name}`),
    ...wires.map(
      ({ to, from, width, low, fromLow }) => `!! ${to} ${field(low, width)} <-- ${from} ${field(fromLow, width)}`,
    ),
    `EQUATE T <-- ${tested} << 1 >>`,
    `${LENGTH} LABELS ${program.map((_, at) => `L${at}`).join(' ')} : RANDOM`,
    ...program.map(
      ({ operations, jump, target }, at) =>
        `[ L${at} ] ${operations.flat().join(' ')} ${jump === 'CONT' ? jump : `${jump} L${target}`}`,
    ),
    `; ${Object.entries(start)
      .map(([name, value]) => `${value} 0 WT ${name}`)
      .join(' ')}`,
  ].join('\n');
  return { text, run: (cycles) => interpret({ wires, program, start, tested }, cycles) };
}

/** A row of the watched values for each cycle. The pointer is wired by six bits, and shows those. */
function interpret({ wires, program, start, tested }, cycles) {
  const data = { ...Object.fromEntries(Object.keys(DEVICES).map((name) => [name, 0])), ...start, VCC: -1, GND: 0 };
  const memory = [0, 0, 0, 0];
  const moved = ({ from, width, low, fromLow }) => ((data[from] >>> fromLow) & ((1 << width) - 1)) << low;
  const input = (port) => wires.reduce((value, wire) => (wire.to === port ? value | moved(wire) : value), 0);
  const fresh = {
    D: () => input('D'),
    E: () => input('E'),
    I: () => input('I') + 1,
    G: () => input('G PORTA') + input('G PORTB'),
    M: () => memory[input('M MAR')] ?? 0,
  };
  let [address, condition] = [0, 0];
  return Array.from({ length: cycles }, () => {
    const [registers, words] = [[data.R, data.S, data.P & 63], [...memory]];
    const { operations, jump, target } = program[address];
    let late = 0;
    data.U = data.V = 0;
    for (const [word, name, choice] of operations) {
      if (word === 'ENB') {
        data[name] = fresh[name]?.() ?? data[name];
        for (const wire of wires) if (wire.from === name && DEVICES[wire.to] === 'BUS') data[wire.to] |= moved(wire);
      } else if (word === 'LD' && name !== 'M') data[name] = input(name);
      else if (word === 'LD' && input('M MAR') < 4) memory[input('M MAR')] = input('M');
      else if (word === 'SEL')
        data[name] = name === 'X' ? input(`X PORT ${choice}`) : FUNCTIONS[choice](input('F PORTA'), input('F PORTB'));
      else if (word === 'TST')
        condition = name === 'K' ? (data.K = +(input('K PORTA') === input('K PORTB'))) : (data[tested] >> 1) & 1;
      else if (word.startsWith('PRE')) data.P += word.endsWith('INC') ? 1 : -1;
      else if (word.startsWith('POST')) late += word.endsWith('INC') ? 1 : -1;
    }
    data.P += late;
    address = jump === 'JMP' || jump === (condition ? 'JTR' : 'JFS') ? target : address + 1;
    return [...registers, data.U, data.V, ...words].join();
  });
}
