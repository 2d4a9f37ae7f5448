/** What each construct of LIDEX means, against values that are worked out from the manual. */
import { readDesign, simulate } from '@decksmith/pipeline';
import { Random } from '@decksmith/source';
import { decksmith, succeed } from './support/command.ts';
import { csvOf, randomRows, source } from './support/decks.ts';
import { file, lines } from './support/files.ts';
import { prove } from './support/proof.ts';

const system = (main, before = '') => `system s; ${before} module main(); ${main} end; end.`;
const deck = (...parts) => file('deck.lidex', system(...parts));
const designOf = (...parts) => readDesign(source(system(...parts)), { from: 'lidex' });
const run = (path, watch, cycles, ...options) =>
  decksmith('sim', path, '--watch', watch, '--cycles', `${cycles}`, ...options);
const rowsOf = ({ out }) => lines(out).slice(1).join(' ');
const names = (ports) => ports.map(({ name }) => name).join();

/** The rows of a run that has no diagnostic. */
function trace(...args) {
  const result = run(...args);
  expect(result.err).toBe('');
  return rowsOf(result);
}

describe('expressions', () => {
  test.each([
    ['2 + 3 * 4', 14],
    ['1 + 6 and 3', 3],
    ['1 or 1 shl 2 + 1', 6],
    ['20 - 5 - 3', 12],
    ['- 2 + 3', 251],
    ['not 1 * 2', 252],
    ['- 1 < 0', 1],
    ['(0 - 7) / 2', 253],
    ['(0 - 7) % 2', 255],
    ['$1fF', 255],
    ['a + a > 255', 1],
    ['(a + a) shr 1', 200],
    ['a|0|', 1],
    ['a|0:3|', 12],
    ['a|4:7|', 8],
    ['(1 shl wide) and $FF', 8],
  ])('%s is %i', (text, value) => {
    const path = deck(`structure var a|0:7|, wide|0:63|; zerobus z|0:7|; end; initialize a := 200, wide := 3 end;
      behavior : z = ${text} end;`);
    expect(trace(path, 'Z', 1)).toBe(`${value}`);
  });

  const OPERATORS = {
    '+': (a, b) => a + b,
    '-': (a, b) => a - b,
    '*': (a, b) => a * b,
    '/': (a, b) => a / b,
    '%': (a, b) => a % b,
    and: (a, b) => a & b,
    or: (a, b) => a | b,
    xor: (a, b) => a ^ b,
    shl: (a, b) => a << b,
    shr: (a, b) => a >> b,
    '==': (a, b) => BigInt(a === b),
    '<>': (a, b) => BigInt(a !== b),
    '<': (a, b) => BigInt(a < b),
    '<=': (a, b) => BigInt(a <= b),
    '>': (a, b) => BigInt(a > b),
    '>=': (a, b) => BigInt(a >= b),
  };

  /** A text, and its value for a row of inputs. */
  function randomExpression(random, depth) {
    if (depth === 0 || random.chance(0.1)) {
      const [name, value] = [random.pick(['A', 'B', 'C', 'W']), random.bits(random.pick([1, 2, 4, 9]))];
      return random.chance(0.7) ? [name, (row) => row[name]] : [`${value}`, () => value];
    }
    const [left, a] = randomExpression(random, depth - 1);
    if (random.chance(0.2))
      return random.pick([
        [`(not ${left})`, (row) => ~a(row)],
        [`(- ${left})`, (row) => -a(row)],
      ]);
    const [right, b] = randomExpression(random, depth - 1);
    const sign = random.pick([...Object.keys(OPERATORS).slice(0, random.chance(0.3) ? 16 : 10)]);
    const [safe, c] = /^sh/.test(sign)
      ? [`(${right} and 11)`, (row) => b(row) & 11n]
      : /[/%]/.test(sign)
        ? [`(${right} or 2)`, (row) => b(row) | 2n]
        : [right, b];
    return [`(${left} ${sign} ${safe})`, (row) => OPERATORS[sign](a(row), c(row))];
  }

  test.each([1, 2, 3])('random ones agree with BigInt, in a module and in a unit (seed %i)', (seed) => {
    const random = new Random(seed);
    const cases = Array.from({ length: 40 }, () => [...randomExpression(random, 3), random.pick([1, 5, 12, 64])]);
    const inputs = 'a|0:2|, b|0:4|, c, w|0:15|';
    const design = designOf(
      `structure var ${inputs}; zerobus ${cases.map(([, , width], at) => `z${at}|1:${width}|`)}; end;
       behavior go: ${cases.map(([text], at) => `z${at} = ${at % 2 ? text : `u${at}(a, b, c, w)`}`)}, -> go end;`,
      cases
        .map(([text, , width], at) => `unit u${at}(${inputs})|1:${width}|; behavior : u${at} := ${text} end; end;`)
        .join('\n'),
    );
    const rows = [{ A: 0n, B: 0n, C: 0n, W: 0n }, { A: 7n, B: 31n, C: 1n, W: 65535n }, ...randomRows(design, 20, seed)];
    const [result] = simulate(design, { stimulus: source(csvOf(rows)) });
    cases.forEach(([text, valueOf, width], at) =>
      expect([text, ...result.rows.map(({ values }) => values[at])]).toEqual([
        text,
        ...rows.map((row) => BigInt.asUintN(width, valueOf(row))),
      ]),
    );
  });

  test.each([
    ['6 / (2 - n)', 'divides by 0 in cycle 2'],
    ['6 shl (1 - n)', 'shifts by a negative count in cycle 2'],
    ['share(2 - n)', 'divides by 0 in cycle 2'],
  ])('%s ends a run, but only where it is evaluated', (text, message) => {
    const path = (condition) =>
      deck(
        `structure var n|0:1|, r|0:7|; end; behavior go: n := n + 1, (r := ${text})[${condition}], -> go end;`,
        'unit share(d|0:1|)|0:7|; behavior : share := 6 / d end; end;',
      );
    expect(run(path('1'), 'N', 9)).toMatchObject({ status: 1, err: expect.stringContaining(message) });
    expect(prove(path('1')).status).toBe(1);
    expect(trace(path('n < 2'), 'N', 5)).toBe('0 1 2 3 0');
  });
});

describe('steps', () => {
  const counter = (behavior) =>
    deck(`structure var n|0:3|, m|0:3|; end; initialize m := 9 end; behavior ${behavior} end;`);

  test('commands act at once, and a module idles after its last step', () => {
    expect(trace(counter(': n := m, m := n; : nop; : n|0| := 0, m|2:3| := 7'), 'N,M,MAIN', 5)).toBe(
      '0,9,0 9,0,1 9,0,2 1,3,3 1,3,3',
    );
  });

  test('stop acts at the end of its step', () => {
    const path = counter('(cycle 2) go: n := n + 1, m := 0, (stop)[n == 1], -> go');
    expect(trace(path, 'N', 99)).toBe('0 0 1 1');
    expect(trace(path, 'N', 99, '--final')).toBe('2');
  });

  test('of two go-tos the later wins, with a warning', () => {
    const result = run(counter('a: m := 1, n := n + 1, -> a, (-> c)[n == 1]; b: nop; c: stop'), 'MAIN', 9);
    expect(rowsOf(result)).toBe('0 0 2');
    expect(result.err).toMatch(/warning\[two-next-states\]: A goes to two steps .* in cycle 1/);
  });

  test('a step may have many go-tos', () => {
    const codes = Array.from({ length: 15 }, (_, at) => at);
    const path = counter(
      `go: m := 0, n := n + 1, ${codes.map((at) => `(-> l${14 - at})[n == ${at}]`)}; : stop; ${codes.map((at) => `l${at}: -> go`).join(';')}`,
    );
    expect(trace(path, 'MAIN', 99)).toBe(`${codes.map((at) => `0 ${16 - at}`).join(' ')} 0 1`);
  });

  test('a machine step after a phase step waits for its cycle, and drives nothing until then', () => {
    const path = deck(`structure var n|0:3|; zerobus z|0:1|; end;
      behavior (cycle 3) a: phase 1 : : z = 1, (-> b)[n]; : phase 2 : : z = 2; b: z = 3, n := n + 1, -> a end;`);
    expect(trace(path, 'Z,N', 13)).toBe('1,0 2,0 0,0 3,0 3,0 3,0 1,1 0,1 0,1 3,1 3,1 3,1 1,2');
  });

  test('a bus is decided as its machine cycle begins, and a register as it ends', () => {
    const path = deck(
      `structure mod c of clock; var t|0:3|, r|0:3|; zerobus z|0:3|, odd; end; connection t = c.t end;
       behavior (cycle 3) go: z = t, (odd = 1)[t|3|], r := t, -> go end;`,
      'module clock(t); structure var t|0:3|; end; behavior go: t := t + 1, -> go end; end;',
    );
    expect(trace(path, 'Z,ODD,R', 7)).toBe('0,0,0 0,0,0 0,0,0 3,1,2 3,1,2 3,1,2 6,0,5');
  });

  test('dump lists carriers, elements and modules once, at the end of its step', () => {
    const path = deck(
      `structure mod p(0:1) of pair; var m(0:2)|0:3|; zerobus z|0:3|; end; alias high|0:1| = z|0:1| end; initialize m(1) := 5 end;
       behavior (cycle 2) : z = 9, dump(z), dump(high), dump(m), (dump(p))[m(0)]; : dump(m(1:2)), dump(m(1)), dump(p(1)), stop end;`,
      `module leaf(); structure onebus b|0:1|; end; end;
       module pair(); structure mod l of leaf; var r|0:2|; end; initialize r := 6 end; end;`,
    );
    expect(lines(run(path, 'Z', 9).err)).toEqual([
      'cycle 1: Z=9',
      'cycle 1: HIGH=2',
      'cycle 1: M(0)=0 M(1)=5 M(2)=0',
      'cycle 3: M(1)=5 M(2)=0',
      'cycle 3: M(1)=5',
      'cycle 3: P(1).R=6 P(1).L.B=3',
    ]);
    expect(JSON.parse(succeed('synth', path, '--effort', 'fast', '--json')).check).toBe('proved');
  });
});

describe('carriers', () => {
  test('a zerobus ORs its drivers and a onebus ANDs them, and each rests at its default', () => {
    const result = run(
      deck(
        `structure zerobus z|0:3|; onebus o|0:3|; end; behavior : z = 12, z = 10, o = 12, o = 10; : z|0:1| = 1, o|0:1| = 1 end;`,
      ),
      'Z,O',
      3,
    );
    expect(rowsOf(result)).toBe('14,8 4,7 0,15');
    expect(result.err.match(/warning\[conflicting-drivers/g)).toHaveLength(2);
  });

  test('an alias has a numbering of its own', () => {
    const path = deck(`structure var r|8:15|; end; alias mid|1:4| = r|10:13|, all = r end;
      behavior : all := 0; : mid|1| := 1, all|15| := 1; : mid := mid + 1 end;`);
    expect(trace(path, 'R,MID,ALL(15)', 4)).toBe('0,0,0 0,0,0 33,8,1 37,9,1');
  });

  test('fields of one word that a step assigns apart all arrive', () => {
    const path = deck(`structure var m(2:4)|0:7|, i|0:2|; end; initialize i := 2, m(3) := $FF end;
      behavior go: m(i)|0:2| := 5, (m(3)|5:7| := i)[i < 4], i := i + 1, (-> go)[i < 4] end;`);
    expect(trace(path, 'M[2],M[3],M[4]', 4)).toBe('0,255,0 160,250,0 160,187,0 160,187,160');
  });

  test.each([
    ['var', ':=', '0,0 0,0 0,0 7,0 7,0'],
    ['zerobus', '=', '0,0 0,0 0,0 0,0 0,0'],
  ])('a %s outside its array reads as 0 and takes nothing', (type, sign, rows) => {
    const result = run(
      deck(`structure var i|0:2|, r|0:3|, s|0:3|; ${type} a(1:2)|0:3|; end;
        behavior go: a(i + 1) ${sign} 7, r := a(i - 1), s := a(i + 3), i := i + 1, -> go end;`),
      'R,S',
      5,
    );
    expect(rowsOf(result)).toBe(rows);
    expect(result.err).toContain('warning[stray-address]');
  });

  test("the inputs are what nothing drives or initializes, and an inner module's carriers are no ports", () => {
    const parts = [
      `structure mod p of part; var key|0:1|, fixed|0:1|, r|0:3|, twin|0:3|; zerobus z; onebus o|0:1|; end;
       connection twin = r end; initialize fixed := 2 end; behavior : r := o + key + fixed + z end;`,
      'module part(); structure var unused; zerobus quiet; end; end;',
    ];
    const { inputs, outputs } = designOf(...parts);
    expect([names(inputs), names(outputs)]).toEqual(['KEY,Z,O', 'FIXED,R,TWIN']);
    expect(trace(deck(...parts), 'O,TWIN', 2)).toBe('3,0 3,5');
    expect(trace(deck(...parts), 'O,TWIN', 2, '--set', 'O=1')).toBe('1,0 1,3');
  });

  test('for nests, and a connection reaches through the levels', () => {
    const path = deck(
      `structure mod row(0:1) of row; var r(0:3)|0:3|; end;
       connection for i : 0 to 1 do begin for j : 0 to 1 do begin r(- 0 - 2 * i - j) = row(i).r(j) end end,
         for i : 1 to 0 do begin r(9) = r(9) end end;
       initialize r(0) := 1, r(1) := 2, r(2) := 3, r(3) := 4 end;`,
      `const by = 1, cell.by = 2, width = 3 end;
       module cell(r); structure var r|0:width|; end; behavior : r := r * by end; end;
       module row(r); structure mod c of cell; var r(0:1)|0:3|; end; connection r(by) = c.r end; end;`,
    );
    expect(trace(path, 'R[0],R[1],R[2],R[3],ROW_1.C.R', 2)).toBe('1,2,3,4,4 1,4,3,8,8');
  });

  test('a generated name does not hide one of the deck', () => {
    const path = deck(
      `structure mod p of part; var state|0:1|; end; initialize state := 1 end;`,
      'module part(); structure var state|0:1|; end; initialize state := 3 end; behavior : nop end; end;',
    );
    expect(trace(path, 'STATE,P_STATE,P', 2)).toBe('1,3,0 1,3,1');
  });
});

describe('units', () => {
  const calling = (unit, call = 'f(n)') =>
    deck(`structure var n|0:2|; zerobus z|0:7|; end; behavior go: n := n + 1, z = ${call}, -> go end;`, unit);

  test.each([
    [
      'the commands of a step act at once',
      'var a|0:7|, b|0:7| end; behavior : b := 1, again: (a := b, b := a + b, x := x - 1, -> again)[x], : f := a',
      '0 1 1 2 3 5 8 13',
    ],
    [
      'a go-to waits for the end of its step',
      'behavior again: (-> again)[x > 1], (-> out)[x == 0], x := x - 1, f := f + 3; : f := f + 1; out: nop',
      '3 4 7 10 13 16 19 22',
    ],
    [
      'variables start at 0 in each call',
      'var t(0:7)|0:3| end; behavior : t(x) := t(x) + 5; : f := t(2) + t(7 - x) + t(x)',
      '5 5 10 5 5 5 5 5',
    ],
  ])('%s', (_, body, rows) => {
    const path = calling(`unit f(x|0:2|)|0:7|; ${body} end; end;`);
    expect(trace(path, 'Z', 8)).toBe(rows);
    expect(JSON.parse(succeed('synth', path, '--effort', 'fast', '--json')).check).toBe('proved');
  });

  test('values are cut to the parameters and to the result, and each call has its own', () => {
    const units =
      'unit g(x|0:1|)|0:2|; behavior : g := g + x * 3 end; end; unit f(x|0:2|)|0:7|; behavior : f := 10 * g(x) + g(x + 1) end; end;';
    expect(trace(calling(units, 'f(n) + 100 * g(4)'), 'Z', 5)).toBe('3 36 61 10 3');
  });

  test('a loop runs only where its unit is called, and needs a bound only in hardware', () => {
    const unit = 'unit f(x|0:2|)|0:7|; behavior again: (x := x - 2, f := f + 1, -> again)[x] end; end;';
    const path = deck(
      'structure var n|0:2|, r|0:7|; end; behavior go: n := n + 2, r := f(n); : n := n + 1; : n := n + 1, -> go end;',
      unit,
    );
    expect(trace(path, 'R', 5)).toBe('0 0 0 0 2');
    expect(decksmith('synth', path, '--unroll', '16')).toMatchObject({
      status: 1,
      err: expect.stringContaining('no-bound'),
    });
  });
});
