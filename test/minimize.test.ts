import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { minimize, readDesign, synthesize, translate } from '@decksmith/pipeline';
import { Random } from '@decksmith/source';
import { randomKiss } from '../tools/tables/random-table.ts';
import { tryTable } from '../tools/tables/try-table.ts';
import { abc } from './support/abc.ts';
import { built, decksmith, run, succeed } from './support/command.ts';
import { designOf, fixtureDesign, FIXTURES, randomRows, source, traceOf } from './support/decks.ts';
import { file, folder, lines, read } from './support/files.ts';
import { describeWith, root, shared } from './support/needs.ts';
import { allInputs, meets, plaFunction } from './support/tables.ts';

const SEGMENTS = join(root, 'fixtures/pla/segments.pla');
const TURNSTILE = join(root, 'fixtures/kiss/turnstile.kiss2');
const summaryOf = (...args) => JSON.parse(succeed('minimize', ...args, '--json')).files[0];
const digitsOf = (text) => allInputs(4).slice(0, 10).map(plaFunction(text));

describe('the command', () => {
  test("it uses don't-cares, keeps the names, and sums up beside the result", () => {
    const { status, out, err } = decksmith('minimize', SEGMENTS);
    expect([status, err]).toEqual([0, expect.stringContaining('9 terms from 10')]);
    expect(out).toMatch(/^\.i 4\n\.o 7\n\.ilb d8 d4 d2 d1\n\.ob a b c d e f g\n\.p 9\n[^.]*\.e\n$/);
    expect(digitsOf(out)).toEqual(digitsOf(read(SEGMENTS)));
  });

  test('it filters standard input to standard output', () => {
    const expected = succeed('minimize', SEGMENTS);
    expect([[], ['-']].map((args) => run(built, ['minimize', ...args], { input: read(SEGMENTS) }))).toEqual([
      expected,
      expected,
    ]);
  });

  test('chosen phases save terms, are reported, and are kept when the result is read again', () => {
    const { terms, phase, inverted, text } = summaryOf(SEGMENTS, '--phase', 'auto');
    expect(terms).toBeLessThan(9);
    expect(inverted).toEqual([...'abcdefg'].filter((_, at) => phase[at] === '0'));
    expect(digitsOf(text)).toEqual(digitsOf(read(SEGMENTS)));
    expect(decksmith('minimize', SEGMENTS, '--phase', 'auto').err).toContain(
      `Phase ${phase}: the terms give the complement of`,
    );
    const again = file('again.pla', text);
    expect([summaryOf(again).phase, digitsOf(summaryOf(again, '--phase', '1111111').text)]).toEqual([
      phase,
      digitsOf(text),
    ]);
  });

  test('several threads give what one gives, and a faulty file stops no other', () => {
    const inputs = [SEGMENTS, file('bad.pla', '.i 2\n.o 1\n0 1\n'), TURNSTILE, file('and.pla', '.i 2\n.o 1\n11 1\n')];
    const [one, three] = ['1', '3'].map((jobs) => {
      const place = folder();
      const { status, stdout, stderr } = spawnSync(built, ['minimize', ...inputs, '--out-dir', place, '--jobs', jobs], {
        encoding: 'utf8',
      });
      return {
        status,
        stdout,
        stderr,
        files: Object.fromEntries(readdirSync(place).map((name) => [name, read(join(place, name))])),
      };
    });
    expect(three).toEqual(one);
    expect([one.status, Object.keys(one.files)]).toEqual([1, ['and.pla', 'segments.pla', 'turnstile.pla']]);
    expect(one.stderr).toMatch(/bad\.pla:3:1: error\[width-mismatch\]/);
  });

  test.each([
    ['several files to one place', [SEGMENTS, TURNSTILE], 'need --out-dir'],
    ['two files of one name', [SEGMENTS, 'other/segments.kiss2', '--out-dir', 'x'], 'would both be written'],
    ['its own input as the output', [SEGMENTS, '-o', SEGMENTS], 'is an input'],
    ['too few phases', [SEGMENTS, '--phase', '01'], 'each of the 7 outputs'],
    ['a deck', [join(root, 'fixtures/ddl/gcd.ddl')], 'translate --minimize'],
    ['a fuse file as the output', [SEGMENTS, '-o', 'x.jed'], 'pla --device'],
  ])('%s is wrong usage', (_, args, message) => {
    expect(decksmith('minimize', ...args)).toEqual({ status: 2, out: '', err: expect.stringContaining(message) });
  });
});

describe('state tables', () => {
  const machines = [read(TURNSTILE), ...[1, 2, 3].map((seed) => randomKiss(new Random(seed)))];

  test.each(['binary', 'one-hot', 'auto'])('with %s codes, every row holds', (encoding) => {
    for (const text of machines) {
      const result = minimize(source(text, 'machine.kiss2'), { encoding, effort: 'fast' });
      const [codes, logic] = [
        new Map(result.states.map(({ name, code }) => [name, code])),
        plaFunction(result.write('pla')),
      ];
      expect(new Set(codes.values()).size).toBe(codes.size);
      expect(result.states[0].code).toHaveLength(
        encoding === 'one-hot' ? codes.size : Math.ceil(Math.log2(codes.size)),
      );
      for (const [cube, from, to, outputs] of lines(text)
        .filter((line) => /^[01-]/.test(line))
        .map((line) => line.split(/ +/))) {
        const wanted = (codes.get(to) ?? codes.get(from).replace(/./g, '-')) + outputs;
        const inputs = allInputs(cube.length).filter((point) => meets(cube, point));
        expect(inputs.filter((point) => !meets(wanted, logic(point + codes.get(from))))).toEqual([]);
      }
    }
  });

  test('chosen codes save terms, and are the default unless the file has its own', () => {
    expect(summaryOf(TURNSTILE).terms).toBeLessThan(summaryOf(TURNSTILE, '--encoding', 'binary').terms);
    const codesOf = (text) =>
      minimize(source(`.i 1\n.o 1\n${text}`, 'm.kiss2')).states.map(({ name, code }) => `${name}=${code}`);
    expect(codesOf('.r 010\n- 110 010 1\n- 010 110 0')).toEqual(['010=010', '110=110']);
    expect(codesOf('- a b 1\n- b a 0\n.code b 01\n.code a 11')).toEqual(['a=11', 'b=01']);
  });

  test('it simulates and synthesizes as a deck does', () => {
    const design = readDesign(source(read(TURNSTILE)), { from: 'kiss2' });
    const rows = ['100', '010', '000', '001', '000', '001'].map(([coin, token, push]) => ({ coin, token, push }));
    expect(traceOf(design, rows).map(({ unlock, alarm }) => `${unlock}${alarm}`)).toEqual([
      '00',
      '00',
      '10',
      '10',
      '00',
      '01',
    ]);
    expect(synthesize(design).flipFlops).toBe(3);
  });
});

describe('translate --minimize', () => {
  const equationsOf = (body, more = '') => {
    const listing = translate(designOf(`<SY> S: <TI> P. <TE> A, B, C, V(4), W(4), ${body}. ${more}.`), {
      minimize: true,
    });
    return lines(listing)
      .filter((line) => /=|<-/.test(line))
      .map((line) => line.replace(/^ *(?:<BO> )?|[.,]+$/g, ''));
  };

  test('it finds the consensus, keeps words whole, and leaves an exclusive OR alone', () => {
    expect(equationsOf('Y. <BO> Y = A*B + ^A*C + B*C')).toEqual(['Y = A*B + ^A*C']);
    expect(equationsOf('Y(4). <BO> Y = A*V*W + A*V*^W + ^A*V*W')).toEqual([
      expect.stringMatching(/^Y = (?:A\*V \+ V\*W|V\*W \+ A\*V)$/),
    ]);
    expect(equationsOf('Y. <BO> Y = A @ B @ C')).toEqual(['Y = A@B@C']);
  });

  test("an RTE's source is free while its condition is 0", () => {
    expect(equationsOf('Z. <RE> R', '<BO> Z = R. <AU> K: P: ?A? R <- A*B + ^A*C..')).toContain('?A? R <- B');
  });

  test.each(FIXTURES.filter((name) => name !== 'phases'))(
    'the listing of %s is no larger, and is a deck with the same trace',
    (name) => {
      const design = fixtureDesign(name);
      const listing = translate(design, { minimize: true });
      const [before, after] = /from (\d+) to (\d+) literals/.exec(listing).slice(1).map(Number);
      const [rows, watch] = [
        design.inputs.length ? randomRows(design, 60) : 60,
        design.outputs.map((port) => port.name),
      ];
      expect(after).toBeLessThanOrEqual(before);
      expect(traceOf(designOf(listing), rows, watch)).toEqual(traceOf(design, rows, watch));
    },
  );
});

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16])('random table %i minimizes and fits', (seed) => {
  expect(tryTable(seed)).toEqual([]);
});

describeWith(['corpus'], 'published results', () => {
  const benchmark = (name) => join(shared, 'benchmarks/pla', `${name}.pla`);

  test("MOMIN's example takes 6 terms, and that is proved", () => {
    const report = read(join(shared, 'reports/007-shiva-ddl-system.txt'));
    const arrays = report
      .slice(report.indexOf('FUNCTION OUTPUT ARRAY FORMED'))
      .split('```')[1]
      .split(/EOF\s+EOF/)
      .slice(0, 3);
    const rows = arrays.flatMap((array, output) =>
      array.match(/[01]{4}/g).map((point) => `${point} ${['100', '010', '001'][output]}`),
    );
    const { out, err } = decksmith('minimize', '--exact', file('momin.pla', ['.i 4', '.o 3', ...rows].join('\n')));
    expect([rows.length, err, out]).toEqual([
      18,
      expect.stringContaining('The minimum is proved: 6 terms'),
      expect.stringContaining('.p 6\n'),
    ]);
  });

  test("the minima that it proves are those of Berkeley's table, and it needs no more terms than Espresso", () => {
    // Espresso takes the first cubes of newxcpla1 for names, since its .ob line is short.
    const rows = lines(read(join(shared, 'benchmarks/espresso.tsv')))
      .map((line) => line.split('\t'))
      .filter((row) => row[7] === 'yes' && !row[0].endsWith('newxcpla1'));
    const files = rows.map(([name]) => benchmark(name));
    const [plain, exact] = [[], ['--exact']].map(
      (more) => JSON.parse(run(built, ['minimize', ...files, ...more, '--json'], { maxBuffer: 1 << 26 })).files,
    );
    expect(exact.map(({ terms, minimum }) => [terms, minimum])).toEqual(rows.map((row) => [+row[6], true]));
    expect(plain.filter(({ terms }, at) => terms > rows[at][4])).toEqual([]);
  });

  test('where the proof fails, it gives its best cover and a bound', () => {
    const { terms, minimum, lowerBound, text } = JSON.parse(
      run(built, ['minimize', benchmark('random/test4'), '--exact', '--effort', 'fast', '--json']),
    ).files[0];
    expect([minimum, lowerBound > terms / 2, terms < 120]).toEqual([false, true, true]);
    expect(text).toContain(`# The minimum is not proved: it is from ${lowerBound} to ${terms} terms`);
  });

  test('every state table reads', () => {
    const place = join(shared, 'benchmarks/kiss');
    expect(decksmith('check', ...readdirSync(place).map((name) => join(place, name)))).toEqual({
      status: 0,
      out: '',
      err: '',
    });
  });

  describeWith(['berkeley-abc'], 'ABC', () => {
    test.each(['mcnc/o64', 'math/tial', 'math/Z9sym', 'indust/soar', 'indust/ts10', 'indust/newcpla1'])(
      'proves %s equal to its result',
      (name) => {
        const place = folder();
        run(built, ['minimize', benchmark(name), '--out-dir', place]);
        expect(abc(`cec -n ${benchmark(name)} ${basename(name)}.pla`, place)).toContain('are equivalent');
      },
    );
  });
});
