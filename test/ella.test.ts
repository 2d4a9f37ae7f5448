/** Whole picoELLA programs through every command, and values that have names. */
import { join } from 'node:path';
import { readDesign } from '@decksmith/pipeline';
import { load } from '@decksmith/pipeline/internal';
import { SourceFile } from '@decksmith/source';
import { requireDefinite } from '../packages/apps/pipeline/src/jobs/unknowns.ts';
import { decksmith, succeed } from './support/command.ts';
import { csvOf, randomRows, source, traceOf } from './support/decks.ts';
import { file, folder, lines, read } from './support/files.ts';
import { icarus } from './support/icarus.ts';
import { describeWith, root, shared } from './support/needs.ts';
import { prove, verify } from './support/proof.ts';

const BIT = 'TYPE bit = hi | lo IN\n';
const deck = (name) => join(root, 'fixtures/ella', `${name}.ella`);
const corpus = (name) => join(shared, 'corpus/ella', name);
const designOf = (path) => readDesign(source(read(path), path), { from: 'ella' });
const [crossing, sampler] = [deck('crossing'), deck('sampler')];
const sim = (path, stimulus, ...options) => succeed('sim', path, '--stimulus', file('in.csv', stimulus), ...options);

function verilogOf(command, path) {
  const output = join(folder(), 'design.v');
  if (command === 'convert') succeed(command, path, '-o', output);
  else expect(JSON.parse(succeed(command, path, '-o', output, '--effort', 'fast', '--json')).check).toBe('proved');
  return read(output);
}

describeWith(['corpus'], "the thesis's programs", () => {
  test.each(['adder4', 'nand_flipflop', 'parity_pc', 'parity_holpc'])('%s gives its trace', (name) => {
    const expected = read(corpus(`${name}.expected.csv`));
    for (const options of [[], ['--watch', lines(expected)[0]], ['--engine', 'compiled']])
      expect(sim(corpus(`${name}.ella`), read(corpus(`${name}.stimulus.csv`)), ...options)).toBe(expected);
  });

  describeWith(['iverilog'], 'in Icarus', () => {
    test.each(['adder4', 'parity_pc', 'parity_holpc'])('so does the netlist of %s', (name) => {
      const path = corpus(`${name}.ella`);
      const design = designOf(path);
      const bits = (kind) =>
        lines(
          read(corpus(`${name}.${kind}.csv`))
            .replaceAll('hi', '1')
            .replaceAll('lo', '0'),
        ).slice(1);
      const rows = bits('stimulus').map((row) =>
        Object.fromEntries(row.split(',').map((bit, at) => [design.inputs[at].name, bit])),
      );
      const narrow = (ports) => ports.map((port) => ({ ...port, width: 1 }));
      const ports = { name, inputs: narrow(design.inputs), outputs: narrow(design.outputs) };
      expect(icarus(verilogOf('synth', path), ports, rows)).toEqual(bits('expected'));
    });
  });

  test('the flip-flop is not built, but can be proved and compared', () => {
    const path = corpus('nand_flipflop.ella');
    for (const args of [['synth'], ['synth', '--no-check'], ['translate'], ['pla', '--out-dir', folder()]]) {
      const { status, err } = decksmith(...args, path);
      expect([status, err]).toEqual([1, expect.stringContaining('out[1] is ?bit for the input inp[1]=hi, inp[2]=hi')]);
    }
    expect(prove(path, '--never', 'out[1] == "?bit"').claims[0].stimulus).toBe('inp[1],inp[2]\nhi,hi\n');
    expect(prove(path, '--never', 'out[1] == "?bit"', '--assume', 'inp[1] == lo | inp[2] == lo').status).toBe(0);
    expect(verify(path, path).verdict).toBe('proved');
  });

  test('the parity checkers differ, in a run that replays', () => {
    const paths = [corpus('parity_pc.ella'), corpus('parity_holpc.ella')];
    const { status, stimulus } = verify(...paths);
    expect([status, ...paths.map((path) => lines(sim(path, stimulus)).at(-1)).sort()]).toEqual([1, 'hi', 'lo']);
  });
});

describe.each(['crossing', 'shared', 'sampler'])('%s', (name) => {
  const path = deck(name);

  test('is consistent, equals its listing, and fits arrays', () => {
    expect(decksmith('check', path)).toEqual({ status: 0, out: '', err: '' });
    expect(prove(path).status).toBe(0);
    expect(
      verify(
        path,
        file('listing.ddl', succeed('translate', path)),
        '--observe',
        designOf(path)
          .outputs.map((port) => port.name)
          .join(),
      ).verdict,
    ).toBe('proved');
    expect(JSON.parse(succeed('pla', path, '--out-dir', folder(), '--effort', 'fast', '--json')).check).toBe('proved');
  });

  describeWith(['iverilog'], 'in Icarus', () => {
    test('its netlist and its RTL agree with the simulation that has undefined values', () => {
      const design = designOf(path);
      const counts = name === 'shared' ? [2, 3] : [2, 2];
      const rows = randomRows({ inputs: design.inputs.map((port) => ({ ...port, width: 8 })) }, 60).map((row) =>
        Object.fromEntries(Object.entries(row).map(([port, value], at) => [port, Number(value) % counts[at]])),
      );
      const expected = traceOf(design, rows).map((row) => Object.values(row).join());
      expect(new Set(expected).size).toBeGreaterThan(2);
      for (const command of ['synth', 'convert'])
        expect(icarus(verilogOf(command, path), design, rows)).toEqual(expected);
    });
  });
});

test("the manual's program prints what the manual says", () => {
  const [program, stimulus, expected] = [...read(join(root, 'docs/ella.md')).matchAll(/```\w*\n([^]*?)```/g)].map(
    ([, text]) => text,
  );
  const path = file('edge.txt', program);
  expect(sim(path, stimulus)).toBe(expected);
  expect(sim(file('lower.ella', program.toLowerCase().replaceAll('\n', '\r\n')), stimulus)).toBe(expected);
});

describe('hardware', () => {
  test('is refused with the shortest run, if an output is undefined only later', () => {
    const late = file(
      'late.ella',
      `${BIT}INPUT x : bit IN IF DELAY ((lo, lo), (x, DELAY (lo, x))) MATCHES (lo, hi) THEN ?bit ELSE x`,
    );
    expect(decksmith('synth', late).err).toMatch(
      /undefined-output\]: out is \?bit in cycle 2 of the run x=hi lo (hi|lo)\n/,
    );
  });

  test('follows --set and --observe', () => {
    const status = (...options) => decksmith('synth', sampler, '--effort', 'fast', ...options).status;
    expect([status('--set', 'full=hi'), status('--set', 'full=hi', '--set', 'kept=hi')]).toEqual([1, 0]);
    expect([status('--observe', 'kept'), status('--observe', 'full'), status('--set', 'full=?bit')]).toEqual([1, 0, 1]);
  });

  test('must agree with the design that has undefined values', () => {
    const loaded = (body) => load(new SourceFile('a.ella', `${BIT}INPUT x : bit IN ${body}`), { language: 'ella' });
    expect(() => requireDefinite(loaded('DELAY (lo, x)').design, loaded('DELAY (hi, x)').twoValued)).toThrow(
      'can differ',
    );
  });

  test('has a test bench that takes constructors', () => {
    const [bench, stimulus] = [join(folder(), 'bench.v'), file('in.csv', 'inp[1],inp[2]\ntrue,false\nfalse,true\n')];
    succeed('synth', crossing, '--effort', 'fast', '--testbench', bench, '--stimulus', stimulus);
    expect(read(bench)).toContain('inp_1');
  });
});

describe('symbols', () => {
  test('stand in --set, in tables and in a final state', () => {
    const run = (...options) =>
      succeed(
        'sim',
        crossing,
        '--cycles',
        '2',
        '--set',
        'inp[1]=TRUE',
        '--set',
        'inp[2]=?bool',
        '--set',
        'light=amber',
        ...options,
      );
    expect(run('--final', '--watch', 'light,inp[1]')).toBe('light,inp[1]\n?colour,true\n');
    expect(lines(run('--format', 'table'))).toEqual([
      ' CYCLE   out[1]  out[2]',
      '     0    amber   false',
      '     1      red    true',
    ]);
  });

  test('are asked for where something else stands', () => {
    for (const value of ['blue', '2', '3'])
      expect(decksmith('sim', crossing, '--stimulus', file('in.csv', `inp[1],inp[2]\n0,${value}\n`))).toMatchObject({
        status: 1,
        err: expect.stringContaining('write false, true or ?bool'),
      });
    expect(decksmith('sim', crossing, '--cycles', '1', '--set', 'light=true').status).toBe(2);
  });

  test.each(['reference', 'compiled'])('become codes and x in the waveform of the %s engine', (engine) => {
    const vcd = join(folder(), 'run.vcd');
    const stimulus = csvOf(['true', 'true', '?bool', 'true'].map((hold) => ({ inp_1: 'true', inp_2: hold })));
    sim(crossing, stimulus, '--watch', 'light', '--vcd', vcd, '--engine', engine);
    expect(read(vcd)).toContain('$comment light: 0=green 1=amber 2=red $end\n$var wire 2 s0 light [1:0] $end');
    expect(read(vcd).match(/^b\w+/gm)).toEqual(['b0', 'b1', 'b10', 'bx']);
  });

  test('stand in the debugger', () => {
    const script = file('script', 'set inp[1] = true, inp[2] = ?bool\nbreak light == red\nrun\nstep\nprint out[1]\n');
    expect(succeed('debug', crossing, '--commands', script)).toMatch(/cycle 2\n[^]*out\[1\] = \?colour\n$/);
  });

  test('stand in properties, which assume defined inputs', () => {
    expect(prove(crossing, '--ctl', 'AG (light == amber -> AX out[2] == true)').status).toBe(0);
    expect(prove(crossing, '--never', 'light == "?colour"').status).toBe(0);
    expect(prove(crossing, '--reach').states).toBe(3);
  });

  test('must have the same codes in two programs that are compared', () => {
    const other = file('other.ella', read(crossing).replace('green | amber', 'amber | green'));
    expect(decksmith('verify', crossing, other)).toMatchObject({
      status: 1,
      err: expect.stringContaining('unmatched-port'),
    });
    expect(verify(crossing, file('other.ella', read(crossing).replace('true | false', 'false | true'))).verdict).toBe(
      'proved',
    );
  });
});

test('options for modules are refused', () => {
  for (const option of ['--top', '--black-box']) expect(decksmith('check', crossing, option, 'x').status).toBe(2);
});
