/** Whole AHPL decks, through every command. */
import { join } from 'node:path';
import { readDesign } from '@decksmith/pipeline';
import { decksmith, succeed } from './support/command.ts';
import { csvOf, randomRows, source } from './support/decks.ts';
import { file, folder, lines, read } from './support/files.ts';
import { icarus } from './support/icarus.ts';
import { describeWith, fixture, root, shared } from './support/needs.ts';

const deck = (name) => join(root, 'fixtures/ahpl', `${name}.ahpl`);
const portsOf = (path, options = {}) => readDesign(source(read(path), path), { from: 'ahpl', ...options });
const names = (ports) => ports.map(({ name }) => name);

function synthesized(path, ...options) {
  const output = join(folder(), 'netlist.v');
  const summary = JSON.parse(succeed('synth', path, '-o', output, '--effort', 'fast', '--json', ...options));
  return { ...summary, verilog: read(output) };
}

/** The traces of the decks' own cards, worked out from the rules. */
const TRACES = {
  gcd: 'READY,A,B 1,0,0 0,12,9 0,3,9 0,9,3 0,6,3 0,3,3 0,0,3 0,3,0 1,3,0 1,3,0 1,3,0 1,3,0',
  link: 'RUN,SENDER.R,RECEIVER.R,TOTAL 1,0,0,0 1,1,0,0 1,1,1,1 1,2,1,1 1,2,2,3 1,3,2,3 0,3,3,6 0,3,3,6',
  units: 'MINUS,D,CARRY,ACC,ZERO 0,5,0,0,1 0,6,0,5,0 1,3,1,3,0 1,1,1,0,1 0,2,0,7,0 0,0,1,1,0',
  stack: `OP,SP,TOP,M[0],M[1] 1,0,0,0,0 0,0,0,0,0 1,1,2,2,0 0,1,2,2,0 3,2,3,2,3 0,2,3,2,3 0,1,2,2,3 0,0,0,2,3
    2,1,5,5,3 0,1,5,5,3 0,0,0,5,3`,
  race: 'TIMER,N,SEEN,FULL,RING 0,0,0,0,0 1,0,0,0,0 1,1,0,0,0 1,2,0,0,0 0,3,0,0,0 0,4,0,0,1 0,5,4,1,0',
};

describe.each(Object.keys(TRACES))('%s', (name) => {
  const path = deck(name);
  const ports = portsOf(path);
  const rows = randomRows(ports, name === 'race' ? 7 : 40);
  const length = () => (ports.inputs.length ? ['--stimulus', file('in.csv', csvOf(rows))] : ['--cycles', '7']);
  const trace = (of) => lines(succeed('sim', of, ...length(), '--watch', names(ports.outputs).join())).slice(1);

  test('has no warning, and its cards give its trace', () => {
    expect(decksmith('check', path)).toEqual({ status: 0, out: '', err: '' });
    expect(lines(succeed('sim', path))).toEqual(TRACES[name].split(/\s+/));
  });

  test.each(['1', '7'])('its listing after pass %s behaves as it does', (pass) => {
    expect(trace(file('listing.ddl', succeed('translate', path, '--pass', pass)))).toEqual(trace(path));
  });

  test('is consistent, fits arrays, and is written as HOL', () => {
    expect(succeed('prove', path)).toContain('0 unreachable states, and 0 transfers');
    const { arrays } = JSON.parse(succeed('pla', path, '--out-dir', folder(), '--effort', 'fast', '--json'));
    expect(arrays.length).toBeGreaterThan(0);
    const hol = join(folder(), 'deck.ml');
    succeed('convert', path, '-o', hol);
    expect(read(hol)).toContain('new_definition');
  });

  describeWith(['iverilog'], 'in Icarus', () => {
    test.each([[[]], [['--modular']]])('its netlist %j is proved, and agrees', (options) => {
      const { check, verilog } = synthesized(path, ...options);
      expect(check).toBe('proved');
      expect(icarus(verilog, ports, rows)).toEqual(trace(path));
    });

    test('its RTL agrees', () => {
      const output = join(folder(), 'rtl.v');
      succeed('convert', path, '-o', output);
      expect(icarus(read(output), ports, rows)).toEqual(trace(path));
    });
  });
});

describeWith(['corpus', 'iverilog'], "the report's multiplier", () => {
  const path = (ending) => join(shared, 'corpus/ahpl', `multiplier.${ending}`);
  const expected = () => lines(read(path('expected.csv')));

  test('gives the printed trace from its cards, and from a stimulus', () => {
    expect(lines(succeed('sim', path('ahpl')))).toEqual(expected());
    const options = ['--stimulus', path('stimulus.csv'), '--watch', expected()[0]];
    expect(lines(succeed('sim', path('ahpl'), ...options))).toEqual(expected());
  });

  test('has a flip-flop for each of 15 bits and 5 steps, and its netlist gives that trace', () => {
    const { check, flipFlops, verilog } = synthesized(path('ahpl'));
    expect({ check, flipFlops }).toEqual({ check: 'proved', flipFlops: 20 });
    const [header, ...cells] = expected().map((line) => line.split(','));
    const rows = cells.map(([DATAREADY, INPUTBUS]) => ({ DATAREADY, INPUTBUS }));
    const shown = icarus(verilog, portsOf(path('ahpl')), rows, { watch: header.slice(2) });
    expect(shown).toEqual(cells.map((row) => row.slice(2).join()));
  });
});

test('the GCD is that of the DDL deck', () => {
  expect(succeed('verify', fixture('gcd.ddl'), deck('gcd'), '--observe', 'READY,A,B')).toMatch(/^Proved/);
});

test("the manual's deck counts three ones, and its unit gives parity", () => {
  const [tally, parity] = [...read(join(root, 'docs/ahpl.md')).matchAll(/^```\w*\n([^]*?)^```/gm)].map(
    ([, text]) => text,
  );
  expect(lines(succeed('sim', file('tally.ahpl', tally)))).toEqual([
    'N,FULL',
    '0,0',
    '1,0',
    '1,0',
    '2,0',
    '3,1',
    '0,0',
  ]);
  const user = 'MODULE: M. OUTPUTS: Y[2]. CLUNITS: P <: PARITY{3}. ENDSEQUENCE Y = P(7), P(5). END.';
  expect(succeed('sim', file('parity.ahpl', parity + user), '--cycles', '1')).toBe('Y\n2\n');
});

describe('ports and modules', () => {
  test('shared lines join modules, and registers are outputs too', () => {
    const { name, inputs, outputs } = portsOf(deck('link'));
    expect([name, names(inputs)]).toEqual(['SYSTEM', ['RUN']]);
    expect(names(outputs)).toEqual(['TAKEN', 'OFFER', 'WORD', 'TOTAL', 'SENDER_R', 'RECEIVER_R']);
  });

  test('--top reads one module, and --observe takes paths', () => {
    expect(names(portsOf(deck('link'), { top: 'receiver' }).inputs)).toEqual(['OFFER', 'WORD']);
    const { outputs } = portsOf(deck('link'), { observe: ['SENDER.R', 'RECEIVER.TOTAL', 'SENDER.STEP2'] });
    expect(names(outputs)).toEqual(['SENDER_R', 'RECEIVER_TOTAL', 'SENDER_step2']);
  });

  test('--modular keeps modules and units', () => {
    const uses = (name) => synthesized(deck(name), '--modular').modules.map((one) => `${one.name} ${one.uses}`);
    expect(uses('link')).toEqual(['SYSTEM 1', 'SENDER 1', 'RECEIVER 1']);
    expect(uses('units')).toEqual(['TOTALS 1', 'RIPPLE 1', 'FULLADD 3']);
  });

  test.each([
    ['--top', 'NOBODY'],
    ['--black-box', 'SENDER'],
  ])('%s %s is refused', (...options) => expect(decksmith('sim', deck('link'), ...options).status).toBe(2));

  test('a deck is known by its text, or by --from', () => {
    const path = file('deck.txt', read(deck('race')).toLowerCase().replaceAll('\n', '\r\n'));
    expect(succeed('sim', path)).toBe(succeed('sim', deck('race')));
    expect(succeed('sim', file('deck.ddl', read(deck('race'))), '--from', 'ahpl')).toBe(succeed('sim', path));
  });

  test('--load fills a matrix', () => {
    const options = ['--load', `M=${file('m.hex', '1\n2\n3\n4\n')}`, '--cycles', '1', '--watch', 'TOP'];
    expect(succeed('sim', deck('stack'), ...options)).toBe('TOP\n4\n');
  });
});

describe('control', () => {
  const sequence = (steps, reset = '1') =>
    file('deck.ahpl', `MODULE: M. MEMORY: A[2]. EXINPUTS: F; G.\n${steps}\nENDSEQUENCE CONTROLRESET(${reset}). END.`);
  const RIVALS = '2 A <= 1; => (1). 3 A <= 2; => (1).';

  test('steps that are always active together, or never, keep their flip-flops', () => {
    const path = sequence('1 => (2, 3). 2 A[0] <= F; => (1). 3 A[1] <= G; => (1). 4 A <= 0; => (1).');
    expect(synthesized(path)).toMatchObject({ check: 'proved', flipFlops: 6 });
  });

  test.each([
    ['a fork', sequence.bind(null, `1 => (2, 3). ${RIVALS}`), []],
    ['conditions that can hold together', sequence.bind(null, `1 => (F, G)/(2, 3). ${RIVALS}`), []],
    ['a fork with no delay', sequence.bind(null, `1 => (2, 4). ${RIVALS} 4 NODELAY => (F)/(3); DEAD END.`), []],
    ['two starts', sequence.bind(null, `1 => (1). ${RIVALS}`, '2, 3'), []],
    ['a step that is set', sequence.bind(null, `1 => (2). ${RIVALS} 4 => (3).`), ['--set', 'STEP4=1']],
  ])('prove finds the two sources after %s', (_, path, options) => {
    const { status, err } = decksmith('prove', path(), ...options);
    expect([status, err]).toEqual([1, expect.stringContaining('A is given both 1 and 2')]);
  });

  test('prove finds two modules on one bus', () => {
    const driver = (name, value) =>
      `MODULE: ${name}. EXBUSES: B[2]. 1 NULL. 2 B = ${value}; => (1). CONTROLRESET(1). END.`;
    const { status, err } = decksmith('prove', file('bus.ahpl', driver('P', 1) + driver('Q', 2)));
    expect([status, err]).toEqual([1, expect.stringContaining('B is given both 1 and 2 in cycle 1')]);
  });

  test('prove names the steps and transfers that never happen, and not the transfers of such a step', () => {
    const { err } = decksmith('prove', sequence('1 A * (F & ^F) <= 3; A * G <= 1; => (1). 2 A <= 2; => (1).'));
    expect(err.match(/warning.*/g)).toEqual([
      'warning[dead-transfer]: this transfer to A can never happen',
      'warning[unreachable-state]: M never enters step2',
    ]);
  });

  test('properties can name steps', () => {
    expect(decksmith('prove', deck('link'), '--assert', 'RECEIVER.step2 -> SENDER.step2').status).toBe(0);
    expect(decksmith('prove', deck('race'), '--assert', '!(STEP10 & STEP20)').status).toBe(1);
  });

  test('check has no doubts of a long sequence that never forks', () => {
    const steps = Array.from({ length: 300 }, (_, at) => `${at + 1} A <= ${at % 4}; => (F)/(${((at * 7) % 300) + 1}).`);
    expect(decksmith('check', sequence(steps.join('\n')))).toEqual({ status: 0, out: '', err: '' });
  });
});
