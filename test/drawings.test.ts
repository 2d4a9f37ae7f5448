/** State diagrams, dot diagrams, pinouts and waveforms, read back from their SVG; and the command that writes them. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { drawArrays, drawStates, drawWaves } from '@decksmith/format-drawing';
import { groupBy } from '@decksmith/ir';
import { plaFromDeck, readInput } from '@decksmith/pipeline/internal';
import { Random, SourceFile, textOf } from '@decksmith/source';
import { decksmith, succeed } from './support/command.ts';
import { file, folder, lines, read } from './support/files.ts';
import { fixture, root as checkout } from './support/needs.ts';
import { blocks } from './support/pages.ts';
import {
  all,
  boxOf,
  centreOf,
  children,
  everything,
  linesOf,
  overlap,
  parseSvg,
  textsOf,
  titleOf,
} from './support/svg.ts';

const loaded = (path) => readInput(new SourceFile(path, read(path)), undefined);

function drawn(path, view, ...options) {
  const place = folder();
  succeed('draw', path, '--view', view, '--effort', 'fast', '--out-dir', place, ...options);
  return readdirSync(place).map((name) => parseSvg(read(join(place, name))));
}

/** Each arrow by the states that its line and its head touch, with its whole label. */
function arrowsOf(root) {
  const pills = [...all(root, 'state'), ...all(root, 'elsewhere')].map((state) => ({
    name: textsOf(state)[0],
    box: boxOf(children(state, 'rect')[0]),
  }));
  expect(pills.filter((pill) => pills.some((other) => other !== pill && overlap(pill.box, other.box)))).toEqual([]);
  const touched = (path) => {
    const [x, y] = /^M(\S+) ([-\d.]+)/.exec(path.attributes.d).slice(1).map(Number);
    const spot = { left: path.x + x - 1, right: path.x + x + 1, top: path.y + y - 1, bottom: path.y + y + 1 };
    return pills.find(({ box }) => overlap(box, spot)).name;
  };
  const arrows = (kind) => all(root, kind).map((arrow) => ({ arrow, to: touched(all(arrow, 'head')[0]) }));
  return [
    ...arrows('start').map(({ to }) => `start ${to}`),
    ...arrows('transition').flatMap(({ arrow, to }) => {
      const [ends, labels] = [`${touched(all(arrow, 'line')[0])} ${to}`, titleOf(arrow).slice(1)];
      return labels.length ? labels.map((label) => `${ends}: ${label}`) : ends;
    }),
  ].sort();
}

describe('state diagrams', () => {
  test.each([
    ['gcd.ddl', ['IDLE STEP: START', 'STEP IDLE: B == 0', 'start IDLE']],
    [
      '../ddlp/gcd.ddlp',
      ['IDLE IDLE: !START', 'IDLE STEP: START', 'STEP IDLE: B == 0', 'STEP STEP: B != 0', 'start IDLE'],
    ],
    [
      '../ahpl/gcd.ahpl',
      ['start step1', 'step1 step1: !START', 'step1 step2: START', 'step2 step1: B == 0', 'step2 step2: B != 0'],
    ],
  ])('of %s', (name, arrows) => expect(arrowsOf(drawn(fixture(name), 'states')[0])).toEqual(arrows));

  test.each([
    'computer.ddl',
    '../ddlp/sorter.ddlp',
    '../ddlp/beacon.ddlp',
    '../ddlp/processor.ddlp',
    '../lidex/computer.lidex',
  ])('of %s have every step that a simulation takes', (name) => {
    const { facilities } = loaded(fixture(name)).design;
    const inputs = facilities.filter(({ kind }) => kind === 'input');
    const random = new Random(1);
    const rows = Array.from({ length: 200 }, () => inputs.map(({ width }) => random.bits(width)));
    const stimulus = inputs.length
      ? ['--stimulus', file('in.csv', [inputs.map(({ name }) => name), ...rows].join('\n'))]
      : [];
    const automata = groupBy(drawn(fixture(name), 'states'), (root) => /(\w+)\)?(,.*)?$/.exec(titleOf(root)[0])[1]);
    const steps = [...automata].flatMap(([register, sheets]) => {
      const names = new Map(
        sheets
          .flatMap((root) => all(root, 'state'))
          .map(textsOf)
          .map(([state, code]) => [parseInt(code, 2), state]),
      );
      const { out } = decksmith(
        'sim',
        fixture(name),
        ...stimulus,
        '--cycles',
        '200',
        '--watch',
        register,
        '--format',
        'csv',
      );
      const run = lines(out)
        .slice(1)
        .map((code) => names.get(+code));
      const arrows = sheets.flatMap(arrowsOf).map((arrow) => arrow.split(':')[0]);
      expect(arrows).toContain(`start ${run[0]}`);
      const moves = run.slice(1).flatMap((to, at) => (to === run[at] ? [] : `${run[at]} ${to}`));
      expect(moves.filter((move) => !arrows.includes(move))).toEqual([]);
      return moves;
    });
    expect(steps.length).toBeGreaterThan(1);
  });

  test('show a go-to from outside all states once, and a next state that data gives', () => {
    const deck = `<SY> S: <TI> P. <TE> R, X(2), Y(2).
      <AU> K(2): P: ?R? ->A. <ST> A(0): ?X(1)*^X(2)? ->B.. B(1): ->C. C(2): K<-Y....`;
    const { design } = loaded(file('deck.ddl', deck));
    const root = parseSvg(drawStates(design, { link: textOf })[0].svg);
    expect(arrowsOf(root)).toEqual(['A B: X[1] & !X[2]', 'B C', 'C K = Y', 'any state A: R', 'start A']);
    expect(
      all(root, 'transition')
        .map(({ attributes }) => attributes['data-source'])
        .sort(),
    ).toEqual(['->A', '->B', '->C', 'K<-Y']);
  });

  test.each([5, 50])('of a random table of %i states have exactly its rows', (count) => {
    const random = new Random(count);
    const rows = Array.from({ length: 4 * count }, (_, row) => [
      (row % 4).toString(2).padStart(2, '0'),
      `s${row >> 2}`,
      `s${random.below(count)}`,
      random.below(2),
    ]);
    const sheets = drawn(
      file('random.kiss2', ['.i 2', '.o 1', ...rows.map((row) => row.join(' '))].join('\n')),
      'states',
    );
    expect(sheets.length > 1).toBe(count > 32);
    expect(sheets.flatMap(arrowsOf).sort()).toEqual(
      [...rows.map(([x, from, to, y]) => `${from} ${to}: ${x} / ${y}`), 'start s0'].sort(),
    );
  });
});

test('a state with more arrows than a sheet holds goes on over several', () => {
  const rows = Array.from({ length: 70 }, (_, at) => [at.toString(2).padStart(7, '0'), `s${at}`]);
  const table = ['.i 7', '.o 0', ...rows.map(([inputs, to]) => `${inputs} s0 ${to}`)].join('\n');
  const sheets = drawn(file('star.kiss2', table), 'states').map(arrowsOf);
  expect(Math.max(...sheets.map(({ length }) => length))).toBeLessThan(40);
  expect(
    sheets
      .flat()
      .filter((arrow) => arrow !== 'start s0')
      .sort(),
  ).toEqual(rows.map(([inputs, to]) => `s0 ${to}: ${inputs}`).sort());
});

describe('arrays', () => {
  test.each([
    ['counter.ddl', { device: 'GAL16V8' }],
    ['gcd.ddl', { limits: { inputs: 16, terms: 48, outputs: 8 } }],
  ])('the dots of %s are its covers', (name, options) => {
    const { program } = plaFromDeck(loaded(fixture(name)), { ...options, effort: 'fast', check: false });
    const drawings = drawArrays(program, { link: textOf });
    expect(drawings).toHaveLength(program.arrays.length);
    program.arrays.forEach(({ cover, inputs, outputs, inverted, flops, pins }, at) => {
      const root = parseSvg(drawings[at].svg);
      const dots = new Set(everything(root).flatMap((node) => (node.name === 'circle' ? `${centreOf(node)}` : [])));
      const has = (column, kind, y) => dots.has(`${linesOf(all(column, kind)[0])[0][0][0]},${y}`);
      const rows = all(root, 'term').map((term) => {
        const y = linesOf(children(term, 'path')[0])[0][0][1];
        const product = all(root, 'input').map(
          (column) => '-10x'[+has(column, 'true', y) + 2 * +has(column, 'complement', y)],
        );
        return `${product.join('')} ${all(root, 'output')
          .map((column) => +has(column, 'sum', y))
          .join('')}`;
      });
      expect(rows).toEqual(cover.indices().map((cube) => `${cover.inputText(cube)} ${cover.outputText(cube)}`));
      const captions = (wires, numbers) =>
        wires.map((wire, at) => [program.wires[wire], ...(pins ? [`${numbers[at]}`] : [])]);
      expect(all(root, 'input').map(textsOf)).toEqual(captions(inputs, pins?.inputs));
      expect(
        all(root, 'output').map((column) =>
          textsOf(column)
            .slice(pins ? -2 : -1)
            .reverse(),
        ),
      ).toEqual(captions(outputs, pins?.outputs));
      expect(all(root, 'output').map((column) => all(column, 'bubble').length > 0)).toEqual(inverted);
      expect(all(root, 'output').map((column) => all(column, 'register').length > 0)).toEqual(
        flops.map((flop) => flop !== undefined),
      );
      expect(all(root, 'term').filter(({ attributes }) => !attributes['data-source'])).toEqual([]);
    });
  });

  test("a pinout agrees with the program's wiring, and counts its pins anticlockwise", () => {
    const [place, options] = [folder(), ['--device', 'GAL16V8']];
    succeed('pla', fixture('counter.ddl'), '--effort', 'fast', '--out-dir', place, ...options);
    const wiring = lines(read(join(place, 'wiring.csv'))).map((row) => row.split(','));
    const legs = all(drawn(fixture('counter.ddl'), 'pinout', ...options)[0], 'leg');
    const named = legs.map(textsOf).flatMap((texts) => (texts.length > 1 ? `${texts[0]} ${texts.at(-1)}` : []));
    const wired = wiring
      .filter(([, , kind, part]) => kind === 'array' && part === '1')
      .map((row) => `${row[4]} ${row[0]}`);
    expect(named.sort()).toEqual([...wired, '1 CLK', '10 GND', '11 /ENABLE', '20 VCC'].sort());
    const [first, tenth, eleventh, last] = [0, 9, 10, 19].map((at) => boxOf(children(legs[at], 'rect')[0]));
    expect([first.top < tenth.top, first.left < last.left, first.top, tenth.top]).toEqual([
      true,
      true,
      last.top,
      eleventh.top,
    ]);
  });
});

describe('waveforms', () => {
  /** What stands under each number of the ruler. */
  const tableOf = (root) =>
    all(root, 'band').flatMap((band) =>
      children(all(band, 'ruler')[0], 'text').map((tick) => {
        const x = tick.x + +tick.attributes.x;
        const values = all(band, 'wave').map((wave) => {
          const value = all(wave, 'value').find((one) =>
            overlap(boxOf(children(one, 'path')[0]), { left: x, right: x, top: 0, bottom: Infinity }),
          );
          if (value) return textsOf(value)[0];
          const pieces = all(wave, 'levels').flatMap(linesOf);
          const corner = pieces.find((piece) => piece[0][0] < x && x < piece.at(-1)[0])?.find((point) => point[0] > x);
          return corner ? +(corner[1] < wave.y) : '';
        });
        return [tick.text, ...values].join();
      }),
    );

  test('show what the simulator lists', () => {
    const options = ['--stimulus', fixture('../bolt/cell.stimulus.csv'), '--watch', 'word,d,bit,nbit'];
    const listed = lines(succeed('sim', fixture('../bolt/cell.bolt'), ...options)).slice(1);
    expect(tableOf(drawn(fixture('../bolt/cell.bolt'), 'waves', ...options)[0])).toEqual(
      listed.map((row, cycle) => `${cycle},${row}`),
    );
  });

  test('go on in further bands, with symbols, a radix and gaps', () => {
    const random = new Random(1);
    const symbols = ['red', 'amber', 'green', '?light'];
    const columns = [
      { label: 'B', width: 1 },
      { label: 'W', width: 12 },
      { label: 'L', width: 2, symbols },
    ];
    const rows = Array.from({ length: 70 }, (_, at) => ({
      time: 3 * at,
      values: columns.map(({ width }) => (random.below(9) ? random.bits(width) : undefined)),
    }));
    const root = parseSvg(drawWaves(columns, rows, { radix: 8 }).svg);
    expect(all(root, 'band').length).toBeGreaterThan(1);
    expect(tableOf(root)).toEqual(
      rows.map(({ time, values: [b, w, l] }) => [time, b, w?.toString(8), symbols[l]].join()),
    );
  });
});

describe('names stay text', () => {
  const names = ['</svg><script>', '__proto__', 'constructor', `"'&amp;$&`, 'a\uffff\u0007b'];
  const shown = names.slice(0, -1);
  const table = ['.i 5', '.o 1', `.ilb ${shown.join(' ')} e`, '.ob ]]>', '11111 1', '00000 1'].join('\n');
  const machine = ['.i 1', '.o 1', ...names.map((name, at) => `- ${name} ${names[(at + 1) % 5]} 1`)].join('\n');
  const netlist = [
    '.model ../up',
    `.inputs ${shown.join(' ')}`,
    '.outputs y',
    `.names ${shown.join(' ')} y`,
    '1111 1',
    '.end',
  ].join('\n');
  test.each([
    ['states', 'x.kiss2', machine, []],
    ['schematic', 'x.blif', netlist, []],
    ['arrays', 'x.pla', table, []],
    ['pinout', 'x.pla', table, ['--device', '82S100']],
  ])('in %s', (view, name, text, options) => {
    const [root] = drawn(file(name, text), view, ...options);
    expect(root.attributes.xmlns).toBe('http://www.w3.org/2000/svg');
    expect(textsOf(root)).toEqual(expect.arrayContaining(shown));
    for (const { name, attributes } of everything(root)) {
      expect(name).toMatch(/^(svg|title|g|path|rect|circle|text)$/);
      expect(Object.keys(attributes).join(' ')).not.toMatch(/\b(id|href|style|on\w+)\b/);
    }
  });

  test('in links', () => {
    const span = new SourceFile('x', '').span(0);
    const { svg } = drawWaves([{ label: names[0], width: 1, span }], [], { link: () => names[3], title: '\ud800' });
    expect(all(parseSvg(svg), 'wave')[0].attributes['data-source']).toBe(names[3]);
  });
});

describe('the command', () => {
  test('gives the same bytes in a file, in a folder and on standard output, wherever the deck lies', () => {
    const place = folder();
    const { drawings } = JSON.parse(
      succeed('draw', fixture('computer.ddl'), '--view', 'states', '--out-dir', place, '--json'),
    );
    expect(drawings.map(({ name, title }) => [name, title])).toEqual([
      ['states-STORE', 'Automaton STORE'],
      ['states-CPU', 'Automaton CPU'],
    ]);
    const copy = file('other.ddl', read(fixture('computer.ddl')));
    succeed('draw', copy, '--view', 'states', '--sheet', '2', '-o', join(place, 'one.svg'));
    const printed = succeed('draw', copy, '--view', 'states', '--sheet', 'states-CPU');
    expect([read(join(place, 'one.svg')), printed]).toEqual(Array(2).fill(read(drawings[1].file)));
  });

  test.each([
    ['computer.ddl --view states', 2, /2 drawings: states-STORE and states-CPU\n.*--out-dir/],
    ['computer.ddl --view states --sheet states-CPV', 2, /did you mean states-CPU/],
    ['gcd.ddl --view pinout', 2, /only a device has pins/],
    ['gcd.ddl --view states --device GAL16V8', 2, /--device is for --view arrays or pinout/],
    ['gcd.ddl --view schematic --sheet-size 0', 2, /from 1 to 1000/],
    ['gcd.ddl --view states --out-dir there', 2, /not both/],
    ['gcd.ddl', 2, /--view/],
    ['counter.ddl --view states', 2, /has no automaton/],
    ['../pla/segments.pla --view states', 2, /only a deck or a state table/],
    ['counter.ddl --view arrays --limits 8x8x2 --max-arrays 1 --effort fast', 1, /counter.ddl:\d+:\d+: error/],
    ['errors.ddl --view schematic', 1, /errors.ddl:\d+:\d+: error/],
  ])('refuses %s, and writes nothing', (line, status, message) => {
    const [[name, ...options], output] = [line.split(' '), join(folder(), 'out.svg')];
    const result = decksmith('draw', fixture(name), ...options, '-o', output);
    expect([result.status, result.err, existsSync(output)]).toEqual([status, expect.stringMatching(message), false]);
  });
});

test("the manual's commands succeed", () => {
  const place = folder();
  for (const line of lines(blocks('docs/drawings.md', 'sh')[0])) {
    const words = line
      .split(' ')
      .map((word) => word.replace(/^fixtures/, `${checkout}/$&`).replace(/^out\//, `${place}/`));
    succeed(...words.slice(1), '--effort', 'fast');
  }
  expect(readdirSync(place).sort()).toEqual(['dots.svg', 'pins.svg', 'sheets', 'states.svg', 'waves.svg']);
});
