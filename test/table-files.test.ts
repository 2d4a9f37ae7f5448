/** Reading Berkeley files, state tables, fuse files, dumps and pin files, good and bad. */
import { generatePla, minimize, readDesign, toVerilog, translate } from '@decksmith/pipeline';
import { decksmith } from './support/command.ts';
import { refusal, source } from './support/decks.ts';
import { file, lines } from './support/files.ts';
import { expectAtMark, unmarked } from './support/marks.ts';
import { allInputs, cuplCells, plaFunction } from './support/tables.ts';

const tableOf = (text) =>
  allInputs(2)
    .map(plaFunction(minimize(source(text, 't.pla')).write('pla')))
    .join(' ');
const HEAD = '.i 2\n.o 2\n';

describe('Berkeley files', () => {
  test.each([
    ['fd, the default', '11 10\n10 -0', '00 00 10 10'],
    ['f, where a dash says nothing', '.type f\n11 10\n10 -0', '00 00 00 10'],
    ['fd, where a dash outweighs a 1', '11 11\n11 -0\n00 10', '10 00 00 01'],
    ['fr, where all else is free', '.type fr\n11 10\n01 01', '01 01 10 10'],
    ['fdr', '.type fdr\n11 1~\n0- 0~\n10 -~\n-1 ~1\n-0 ~0', '00 01 10 11'],
    ['r', '.type r\n11 0~\n00 ~0', '10 11 11 01'],
    ['the digits of old files', '12 43\n02 34', '01 01 10 10'],
    ['wrapped cubes', '1\n1 1\n0\n00\n01', '01 00 00 10'],
    ['bars, comments and no spaces', '1|1|10 # first\n\n  0001#second\n.end', '01 00 00 10'],
    ['names over two lines', '.ilb a\n b\n.ob y\nz\n11 10', '00 00 00 10'],
    ['no cubes', '.p 0\n.e', '00 00 00 00'],
    ['.phase, which changes the terms and not the function', '.phase 01\n11 11', '00 00 00 11'],
  ])('%s', (_, body, expected) => {
    expect(tableOf(HEAD + body)).toBe(expected);
    expect(tableOf((HEAD + body).replaceAll('\n', '\r'))).toBe(expected);
  });

  test('.phase gives the complement, marked as Espresso marks it', () => {
    expect(lines(minimize(source('.i 2\n.o 1\n.phase 0\n1- 1\n-1 1')).write('pla'))).toEqual([
      '.i 2',
      '.o 1',
      '#.phase 0',
      '.p 1',
      '00 1',
      '.e',
    ]);
  });

  test.each([
    ['wrong-count', '.p §3\n11 10'],
    ['stray-text', '11 10\n.e\n§00 01'],
    ['wrong-count', '§.ob y\n11 10'],
    ['renamed-column', '.ilb a b\n.ob y §a\n11 10'],
    ['inverted-outputs', '#.phase §01\n11 10'],
  ])('warning %s in %j', (code, body) => {
    expectAtMark(minimize(source(unmarked(HEAD + body))).warnings, HEAD + body, code, false);
  });
});

const FUSES = `\x02title*QF1928*F0*\nL0 01${'1'.repeat(30)}01111111*\n`;
const KISS = '.i 1\n.o 1\n';

test.each([
  ['pla', 'syntax', '§'],
  ['pla', 'syntax', '.i 2\n§11 1'],
  ['pla', 'syntax', '.i §two\n.o 1'],
  ['pla', 'limit', '.i §99999999999\n.o 1'],
  ['pla', 'syntax', `${HEAD}1§O 10`],
  ['pla', 'syntax', `${HEAD}§~1 10`],
  ['pla', 'width-mismatch', `${HEAD}11 10§1`],
  ['pla', 'width-mismatch', `${HEAD}§11 1\n00 01`],
  ['pla', 'width-mismatch', `${HEAD}00 01\n§11 1`],
  ['pla', 'width-mismatch', `${HEAD}§110 1`],
  ['pla', 'unsupported', '§.mv 3 2 4'],
  ['pla', 'unsupported', `${HEAD}§.symbolic 0 1 ; a b c d ;`],
  ['pla', 'unknown-declaration', `${HEAD}§.phaze 01`],
  ['pla', 'duplicate-name', `${HEAD}11 10\n§.i 3`],
  ['pla', 'misplaced', `${HEAD}11 10\n§.type fr`],
  ['pla', 'syntax', `${HEAD}.type §rf`],
  ['pla', 'syntax', `${HEAD}.phase §011`],
  ['pla', 'argument-count', `${HEAD}.ilb a b §c`],
  ['pla', 'contradiction', `${HEAD}.type fr\n1- 1~\n§-1 0~`],
  ['kiss2', 'no-system', '.i 1\n.o 1§'],
  ['kiss2', 'syntax', `${KISS}1 a §b`],
  ['kiss2', 'width-mismatch', `${KISS}§10 a b 1`],
  ['kiss2', 'undeclared', `${KISS}.r §c\n1 a b 1`],
  ['kiss2', 'contradiction', `${KISS}1 a b 1\n- §a a 1`],
  ['kiss2', 'contradiction', `${KISS}1 * a 1\n1 §a a 0`],
  ['kiss2', 'duplicate-case', `${KISS}1 a b 1\n.code a 1\n.code b §1`],
  ['kiss2', 'undeclared', `${KISS}1 a b 1\n§.code a 1`],
  ['jedec', 'syntax', '§no fields'],
  ['jedec', 'checksum', `${FUSES}§C0000*\x030000`],
  ['jedec', 'checksum', `${FUSES}\x03§1234`],
  ['jedec', 'syntax', `${FUSES}§L40 0110`],
  ['jedec', 'syntax', `${FUSES}§L40 01l0*`],
  ['jedec', 'out-of-range', `${FUSES}§L1927 01*`],
  ['jedec', 'syntax', '\x02title*§QF1928*L0 0110*'],
  ['jedec', 'unsupported', '\x02title*§QF2048*F0*L0 1*'],
  ['jedec', 'limit', '\x02title*§QF999999999*F0*L0 1*'],
  ['jedec', 'bad-fuses', '\x02title*§QF2194*F0*L0 1*'],
])('%s: %s in %j', (from, code, text) => {
  expectAtMark(
    refusal(() => readDesign(source(unmarked(text)), { from })),
    text,
    code,
    false,
  );
});

describe('fuse files', () => {
  const listing = (text, options = {}) => lines(translate(readDesign(source(text), { from: 'jedec', ...options })));

  test('both pair orders read, and the listing says which it is', () => {
    expect(listing(FUSES)).toEqual(
      expect.arrayContaining(['F0 = I0;', "F1 = 'b'0;", expect.stringContaining('pair order true-first')]),
    );
    expect(listing(FUSES, { pairOrder: 'complement-first' })).toEqual(
      expect.arrayContaining(['F0 = !I0;', expect.stringContaining('pair order complement-first')]),
    );
  });

  test('a file without its frame and checksums reads with a warning, whatever its extension', () => {
    const { status, out, err } = decksmith('translate', file('mail.txt', FUSES.slice(1)));
    expect([status, out, err]).toEqual([
      0,
      expect.stringContaining('F0 = I0;'),
      expect.stringMatching(/warning\[checksum\][^]*note: .*pair order true-first/),
    ]);
  });

  /** Pin 23 is enabled by pin 2 and holds itself; pin 22 is a register of pin 3, cleared by pin 4. */
  test("a GAL's enables, latches and reset are listed, and refused where plain logic is needed", () => {
    const row = (at, ...columns) =>
      `L${44 * at} ${Array.from({ length: 44 }, (_, column) => +!columns.includes(column)).join('')}*`;
    const rows = { reset: row(0, 12), enable: row(1, 4), latch: row(2, 2), rest: `${row(10)}${row(11, 8)}L5808 1110*` };
    const design = (...parts) => readDesign(source(`\x02*QF5892*F0*${parts.join('')}${rows.rest}`), { from: 'jedec' });
    expect(lines(translate(design(rows.reset, rows.enable, rows.latch))).slice(3)).toEqual([
      'O23 = O23;',
      'O23.oe = I2;',
      'Q22.d = I3;',
      'Q22.ar = I4;',
    ]);
    const faults = [[rows.reset], [rows.enable], [row(1), rows.latch]].map(
      (parts) => refusal(() => toVerilog(design(...parts)))[0].message,
    );
    expect(faults).toEqual(
      ['resets or presets', 'three-state', 'as a latch does'].map((words) => expect.stringContaining(words)),
    );
  });
});

describe('dumps', () => {
  test('words may be narrow or wide', () => {
    const tableOfDump = (bytes, dumpOutputs) =>
      allInputs(2).map(
        plaFunction(minimize({ name: 'd', bytes: Uint8Array.from(bytes) }, { dumpOutputs }).write('pla')),
      );
    expect(tableOfDump([0xf0, 0xf1, 0xf2, 0xf0], 2)).toEqual(['00', '01', '10', '00']);
    expect(tableOfDump([0, 0, 0, 0, 0, 0, 1, 2], 10).at(-1)).toBe('1000000001');
  });

  test.each([0, 1, 100])('one of %i bytes is refused', (length) => {
    expect(refusal(() => readDesign({ name: 'd', bytes: new Uint8Array(length) }))).toMatchObject([{ code: 'syntax' }]);
  });
});

describe('pin files', () => {
  const design = readDesign(source('.i 2\n.o 1\n.ilb a[0] b\n.ob y\n11 1'), { from: 'pla' });
  const fit = (text) => generatePla(design, { device: '22v10', pins: source(text, 'pins') });

  test.each([
    'a[0] 5\nb 14\ny 20',
    '# board\nA(0) = 5\n14: B\nPIN 20 = y;\nGND 12\nNC 3',
    'a[0],5\r\nb,14\r\ny,20',
    'Pin;Signal\n5;"a[0]"\n\n14;b\n20;y\n3;',
    'array,pin,role,signal\n1,5,input,a[0]\n1,12,ground,\n1,14,input,b\n1,20,output,y\n1,21,link output,n1',
  ])('%j', (text) => {
    expect(lines(fit(text).files.get('pinout.csv'))).toEqual(
      expect.arrayContaining(['1,5,input,a[0]', '1,14,input,b', '1,20,output,y']),
    );
  });

  test.each([
    ['syntax', '§'],
    ['syntax', 'b §two'],
    ['syntax', '§b 2 3'],
    ['undeclared', '§a 2'],
    ['bad-pin', '§y 2'],
    ['bad-pin', '§b 12'],
    ['bad-pin', 'b 20\n§y 20'],
    ['bad-pin', 'b 2\n§b 3'],
    ['bad-pin', 'array,pin,signal\n7,2,§b'],
  ])('%s in %j', (code, text) => {
    expectAtMark(
      refusal(() => fit(unmarked(text))),
      text,
      code,
      false,
    );
  });
});

test('names stay text in every file', () => {
  const text = '.i 5\n.o 2\n.ilb =1+1 a,"b" */x;* pin PIN\n.ob __proto__ \x03module\n11111 10\n00000 01';
  const design = readDesign(source(text, '*\x03*/.pla'), { from: 'pla' });
  const { files } = generatePla(design, { device: 'GAL16V8' });
  for (const name of ['wiring.csv', 'pinout.csv']) expect(files.get(name)).toMatch(/(?:^|,)'=1\+1\b[^]*"a,""b"""/m);
  expect(files.get('array1.jed').slice(1, -7)).toMatch(/^(?:[ -)+-~]*\*\r\n)+$/);
  expect(cuplCells(files.get('array1.pld'))).toHaveLength(2);
  expect(
    files
      .get('array1.pld')
      .match(/(?<=^PIN \d+ = ).*(?=;)/gm)
      .filter((name) => !/^!?[a-z]\w*$/i.test(name) || /^pin$/i.test(name)),
  ).toEqual([]);
  expect(new Set(design.inputs.map(({ name }) => name.toUpperCase()).filter((name) => /^\w+$/.test(name))).size).toBe(
    5,
  );
});
