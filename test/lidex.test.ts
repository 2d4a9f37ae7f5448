/** Whole LIDEX decks, through every command. */
import { join } from 'node:path';
import { readDesign } from '@decksmith/pipeline';
import { decksmith, succeed } from './support/command.ts';
import { csvOf, randomRows, source, traceOf } from './support/decks.ts';
import { file, folder, lines, read } from './support/files.ts';
import { icarus } from './support/icarus.ts';
import { describeWith, fixture, root, shared } from './support/needs.ts';
import { prove, verify } from './support/proof.ts';

const deck = (name) => join(root, 'fixtures/lidex', `${name}.lidex`);
const designOf = (path) => readDesign(source(read(path), path), { from: 'lidex' });
const names = (ports) => ports.map(({ name }) => name).join();

function netlistOf(path, ...options) {
  const output = join(folder(), 'netlist.v');
  expect(JSON.parse(succeed('synth', path, '-o', output, '--effort', 'fast', '--json', ...options)).check).toBe(
    'proved',
  );
  return read(output);
}

describe.each(['gcd', 'computer', 'units', 'arbiter'])('%s', (name) => {
  const path = deck(name);
  const design = designOf(path);
  const rows = randomRows(design, 100);
  const trace = (of, ...options) => {
    const length = design.inputs.length > 0 ? ['--stimulus', file('in.csv', csvOf(rows))] : ['--cycles', '100'];
    return lines(succeed('sim', of, ...length, '--watch', names(design.outputs), ...options)).slice(1);
  };

  test('has no warning, and is consistent', () => {
    expect(decksmith('check', path)).toEqual({ status: 0, out: '', err: '' });
    expect(prove(path, '--effort', 'fast').status).toBe(0);
  });

  test('its listing behaves as it does, given its starting values', () => {
    const start = {
      computer: ['--load', `M=${file('m.hex', '1E 3F 2E 1F 4D 2F 50 1E 0 0 0 0 0 1 0 4')}`],
      arbiter: ['--set', 'ID_1=1', '--set', 'ID_2=2'],
    }[name];
    const expected = trace(path);
    expect(trace(file('listing.ddl', succeed('translate', path)), ...(start ?? [])).slice(0, expected.length)).toEqual(
      expected,
    );
  });

  describeWith(['iverilog'], 'in Icarus', () => {
    test('its netlist and its RTL agree with the simulator', () => {
      const expected = trace(path);
      const rtl = join(folder(), 'rtl.v');
      succeed('convert', path, '-o', rtl);
      expect(new Set(expected).size).toBeGreaterThan(5);
      const modular = /computer|arbiter/.test(name) ? [netlistOf(path, '--modular')] : [];
      for (const verilog of [netlistOf(path), read(rtl), ...modular])
        expect(icarus(verilog, design, rows.slice(0, expected.length))).toEqual(expected);
    });
  });
});

test('gcd is the same circuit as in DDL', () => {
  expect(verify(fixture('gcd.ddl'), deck('gcd'), '--observe', 'READY,A,B').verdict).toBe('proved');
});

test('the computer adds the numbers up to the one in its last word', () => {
  const sum = (...options) => succeed('sim', deck('computer'), '--final', '--watch', 'ACC,RAM.M[14]', ...options);
  expect(sum()).toBe('ACC,RAM.M[14]\n10,10\n');
  expect(sum('--set', 'M[15]=10')).toBe('ACC,RAM.M[14]\n55,55\n');
});

test('the units compute what their names say', () => {
  const rows = Array.from({ length: 257 }, (_, at) => ({ X: at % 256, Y: 1 + (at % 15) }));
  const digits = (x) => [...x.toString(4).padStart(4, '0')];
  const expected = rows.slice(0, -1).map(({ X, Y }) => ({
    R: Math.floor(Math.sqrt(X)),
    MOST: Math.max(...digits(X).map((digit) => digits(X).filter((other) => other === digit).length)),
    QUOTIENT: Math.floor(X / Y),
    TURNED: ((X * 257) >> (8 - (Y % 8))) & 255,
  }));
  expect(traceOf(designOf(deck('units')), rows, Object.keys(expected[0])).slice(1)).toEqual(expected);
});

test('a property names steps, and the arbiter fits arrays and is written as HOL', () => {
  const path = deck('arbiter');
  expect(prove(path, '--never', 'S_0.TALK & S_1.TALK').status).toBe(0);
  expect(prove(path, '--never', 'S_2.TALK').status).toBe(1);
  expect(JSON.parse(succeed('pla', path, '--out-dir', folder(), '--effort', 'fast', '--json')).check).toBe('proved');
  const hol = join(folder(), 'deck.ml');
  succeed('convert', path, '-o', hol);
  expect(read(hol)).toContain('new_definition');
});

test("the manual's deck prints what the manual says", () => {
  const path = file('lamp.lidex', /```lidex\n([^]*?)```/.exec(read(join(root, 'docs/lidex.md')))[1]);
  expect(decksmith('sim', path)).toEqual({ status: 0, out: 'COUNT,LAMP\n2,1\n1,1\n0,1\n0,0\n', err: '' });
});

describe('options', () => {
  const computer = deck('computer');

  test('a deck is known by its text or by --from, in any case and with any line ends', () => {
    const expected = succeed('sim', computer);
    const text = read(computer).toUpperCase().replaceAll('\n', '\r\n').replaceAll('  ', '\t');
    expect(succeed('sim', file('deck.txt', text))).toBe(expected);
    expect(succeed('sim', file('deck.ddl', text), '--from', 'lidex', '--top', 'computer')).toBe(expected);
  });

  test('--top reads one module, whose undriven carriers are the inputs', () => {
    const { name, inputs, outputs } = readDesign(source(read(computer)), { from: 'lidex', top: 'core' });
    expect([name, names(inputs), names(outputs)]).toEqual(['CORE', 'ADDRESS,TOCORE,WRITE', 'MAR,FROMCORE']);
  });

  test.each([
    ['--top', 'OTHER'],
    ['--black-box', 'CORE'],
  ])('%s %s is refused', (...option) => {
    expect(decksmith('check', computer, ...option).status).toBe(2);
  });
});

describeWith(['corpus'], 'the corpus', () => {
  describe.each(['phases', 'pipeline', 'pipeline-semicolon'])('%s', (name) => {
    const path = (ending) => join(shared, 'corpus/lidex', `${name}.${ending}`);

    test('gives its trace, up to the stop', () => {
      const expected = read(path('expected.csv'));
      expect(decksmith('sim', path('lidex'), '--watch', lines(expected)[0])).toEqual({
        status: 0,
        out: expected,
        err: '',
      });
    });

    describeWith(['iverilog'], 'in Icarus', () => {
      test('its netlist gives the same rows', () => {
        const [header, ...expected] = lines(read(path('expected.csv')));
        const rows = expected.map(() => ({}));
        expect(icarus(netlistOf(path('lidex')), designOf(path('lidex')), rows, { watch: header.split(',') })).toEqual(
          expected,
        );
      });
    });
  });
});
