/** What cleaning leaves alone, what it warns of, and the ways in. source-forms.test.ts has each form in each language. */
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { convert, minimize, readDesign, simulate, translate } from '@decksmith/pipeline';
import {
  cleanText,
  DATA,
  decode,
  ownSpan,
  Random,
  readCleaned,
  textFile,
  textOf,
} from '../packages/core/source/src/index.ts';
import { decksmith, succeed } from './support/command.ts';
import { file, folder, lines, read } from './support/files.ts';
import { cards, ENCODINGS, LISTINGS } from './support/forms.ts';
import { describeWith, fixture } from './support/needs.ts';

const COUNTER = ['<SY> C:', ' <TI> P.', ' <TE> GO.', ' <RE> A.', ' <AU> U: P:', '  <ST> S: ?GO? A <- ^A., ->S....'];
const WRONG = COUNTER.map((line) => line.replace('^A', '^NOSUCH'));
const LISTING = LISTINGS['a listing of cards, in pages'];
const plain = (all) => `${all.join('\n')}\n`;
const expected = () => succeed('translate', file('c.ddl', plain(COUNTER)));
const count = (length, make) => Array.from({ length }, (_, at) => make(at));
const codesOf = (err) => [...err.matchAll(/(?:error|warning)\[([\w-]+)\]/g)].map(([, code]) => code);

function cleaned(text, conventions = {}) {
  const result = readCleaned(textFile('a', text), conventions, (copy) => ({ text: copy.text, diagnostics: [] }));
  return [
    result.text,
    ...result.diagnostics.map(({ span, message }) => `${span.file.position(span.start).line}: ${message}`),
  ];
}

test.each([
  ['numbered steps', ['MODULE: M.', ...count(60, (at) => `${at + 1} A <= B.`), 'END.']],
  ['a screen of FORTH', ['Screen # 21', ...count(16, (at) => `${at} BUS B${at}`)]],
  ['the alternatives of a DECODE', count(8, (at) => `${at}:= A = ${at},`)],
  ['statements that name a page', ['JMP PAGE 1', ...count(12, () => 'CONT'), 'JMP PAGE 2']],
  ['long lines that end in numbers', count(9, (at) => `${'A + '.repeat(19)}B${100 + at}`)],
  ['one long line', ['A B '.repeat(40)]],
  ['five blocks of FORTH', [count(80, (at) => `BUS B${at}`.padEnd(64)).join('')]],
  ['rows that count up', count(8, (at) => `${at.toString(2).padStart(3, '0')} 1`), DATA],
  [
    'wide rows that count up',
    ['.i 70', ...count(8, (at) => `${'1'.repeat(70)}  ${at.toString(2).padStart(8, '0')}`)],
    DATA,
  ],
  ['words in columns', count(8, (at) => count(8, (word) => `${8 * at + word}`.padStart(10)).join('')), DATA],
  ['a column of cycles', ['T\tA', ...count(40, (at) => `${at}\t1`)], DATA],
  ['pins', ['PAGE 1', '2 A', '3 B', '4 C'], DATA],
])('%s: nothing is set aside', (_, all, ...[conventions]) => {
  expect(cleaned(plain(all), conventions)).toEqual([plain(all)]);
});

test('no fixture is changed', () => {
  const paths = readdirSync(fixture('..'), { recursive: true }).filter(
    (path) => /\.\w+$/.test(path) && !path.startsWith('fuzz'),
  );
  expect(paths.length).toBeGreaterThan(80);
  const changed = paths.filter(
    (path) => cleanText(textFile(path, read(fixture(`../${path}`)))).text !== read(fixture(`../${path}`)),
  );
  expect(changed).toEqual([]);
});

const TEN = count(10, (at) => `LINE ${'ABCDEFGHIJ'[at]}`);
const swapped = (all) => [...all.slice(0, 3), all[4], all[3], ...all.slice(5)];

test.each([
  ['cards out of order', plain(swapped(cards(TEN))), plain(swapped(TEN)), '5: this sequence number is out of order'],
  [
    'a card put in later',
    plain([...cards(TEN), 'NEW']),
    plain([...TEN, 'NEW']),
    '11: this line has no sequence number, and is read whole',
  ],
  [
    'a lost line',
    plain(count(30, (at) => `${at + 1 + +(at > 6)}: A`)),
    'A\n'.repeat(30),
    "8: this line's number does not follow from the one before",
  ],
  [
    'a title over a listing',
    `MY DECK, 1979\n${plain(TEN.map((line, at) => `${at + 1}: ${line}`))}`,
    plain(TEN),
    '1: this is set aside as a page heading',
  ],
  ['a soft hyphen for a minus', 'A <\xad B\n', 'A <- B\n', '1: this soft hyphen is read as -'],
  [
    "the rest of CP/M's sector",
    'A\nB\n\x1aOLD TEXT'.padEnd(128, 'X'),
    'A\nB\n',
    '3: this Ctrl-Z ends the file, and what follows it is not read',
  ],
])('%s gets a warning', (_, text, ...result) => expect(cleaned(text)).toEqual(result));

test.each([
  ['one card', cards(['A B']), ['A B']],
  ['one numbered line', ['00100\tA B'], ['A B']],
  ['a numbered line that starts with a colon', ['00100 A', '00200 : B', '00300 | C'], ['A', ': B', '| C']],
  ['numbers that start again on a page', ['00100\tA', '00200\tB', '\f00100\tC'], ['A', 'B', 'C']],
  [
    'a ligature that moves a sequence number',
    cards(['A', 'ﬁ', 'C']).map((card) => card.replace('ﬁ ', 'ﬁ')),
    ['A', 'fi', 'C'],
  ],
  ['colour codes', ['\x1b[1;32mA\x1b[0m'], ['A']],
])('%s', (_, all, clean) => expect(cleaned(plain(all))).toEqual([plain(clean)]));

test('records whose width counts bytes', () => {
  const all = ['A ← B', 'C → D ↑ E', 'F'];
  const records = all.map((line) => Buffer.concat([Buffer.from(line), Buffer.alloc(80, ' ')]).subarray(0, 80));
  expect(decode(Buffer.concat(records))).toBe(plain(all));
});

test('every word of a copy leads back to itself', () => {
  const random = new Random(10);
  const PIECES = ['ab', 'c', ' ', '\n', '\0', '\f', '\u200b', '\xa0', 'ﬁ', '≔', '–', '\r\n', '7'];
  for (let round = 0; round < 300; round++) {
    const copy = cleanText(textFile('a', count(30, () => random.pick(PIECES)).join('')));
    for (const { 0: word, index } of copy.text.matchAll(/\w+/g)) {
      const own = textOf(ownSpan(copy.span(index, index + word.length)));
      expect(own.replace(/[\0\f\u200b]/g, '').normalize('NFKC')).toBe(word);
    }
  }
});

test('signs in comments stay there', () => {
  const ddlp = read(fixture('../ddlp/gcd.ddlp'));
  const ahpl = read(fixture('../ahpl/race.ahpl'));
  for (const [name, text, comment] of [
    ['a.ddl', plain(COUNTER), '<CO> Wait… then go — ¬ at once.'],
    ['a.ddlp', ddlp, '" The “first” one — or not…'],
    ['a.ahpl', ahpl, '"The “first” one"'],
    ['a.ahpl', ahpl, '“The "first" one”'],
  ]) {
    const [design, bare] = [`${comment}\n${text}`, text].map((one) => readDesign({ name, text: one }));
    expect([design.warnings.map(({ code }) => code), translate(design)]).toEqual([
      bare.warnings.map(({ code }) => code),
      translate(bare),
    ]);
  }
});

test('a sign in doubt is named', () => {
  const { out, err } = decksmith('translate', file('c.ddl', plain(COUNTER).replace('....', '….')));
  expect(out).toBe(expected());
  expect(err).toMatch(/c\.ddl:6:29: warning\[typeset-sign\]: … is read as \.\.\./);
});

describe('character sets', () => {
  test('a byte of the wrong parity is an error, unless the option drops the bit', () => {
    const bytes = ENCODINGS['even parity'](COUNTER);
    bytes[11] ^= 0x80;
    const path = file('c.ddl', bytes);
    expect(decksmith('check', path)).toMatchObject({
      status: 1,
      err: expect.stringMatching(/:2:3: error\[charset\][^]*--charset parity/),
    });
    expect(succeed('translate', path, '--charset', 'parity')).toBe(expected());
  });

  test('the option overrides the guess', () => {
    const path = file('c.ddl', Buffer.from(`<CO> Z\xe4hler.\n${plain(COUNTER)}`, 'latin1'));
    expect(decksmith('translate', path, '--charset', 'ISO-8859-1')).toEqual({ status: 0, out: expected(), err: '' });
    expect(decksmith('check', path, '--charset', 'utf8').err).toMatch(/:1:7: error\[charset\]: this byte is not UTF-8/);
    expect(decksmith('check', path, '--charset', 'klingon')).toMatchObject({
      status: 2,
      err: expect.stringContaining('ibm037'),
    });
  });

  test('a guess of Windows-1252 is named when the deck does not read', () => {
    const path = file('c.ddl', Buffer.from(plain(COUNTER).replace('<-', '\x9b'), 'latin1'));
    expect(decksmith('check', path).err).toMatch(/:6:18: warning\[charset\][^]*--charset/);
  });
});

describeWith(['iconv'], 'code pages', () => {
  const iconv = (from, to, input) => execFileSync('iconv', ['-f', from, '-t', to], { input });

  test.each(['WINDOWS-1252', 'ISO-8859-1', 'IBM037', 'IBM500', 'IBM1047'])('%s is as iconv has it', (charset) => {
    const unlike = charset.startsWith('IBM') ? [0x0a, 0x15, 0x1a] : [0x81, 0x8d, 0x8f, 0x90, 0x9d];
    const bytes = Uint8Array.from(count(256, (byte) => byte).filter((byte) => !unlike.includes(byte)));
    expect(decode(bytes, charset)).toBe(iconv(charset, 'UTF-8', bytes).toString());
  });

  test("Windows-1252's quotes and dashes are guessed", () => {
    expect(decode(iconv('UTF-8', 'WINDOWS-1252', '“A” – ‘B’ — € …\n'))).toBe('“A” – ‘B’ — € …\n');
  });

  test('two pages that both read are named, and the option settles it for the deck alone', () => {
    const deck = file('c.ddl', iconv('UTF-8', 'IBM037', `<CO> Count!.\n${plain(COUNTER).replace('^A', 'GO')}`));
    const stimulus = ['--stimulus', file('s.csv', 'GO\n1\n0\n'), '--format', 'csv'];
    expect(decksmith('check', deck).err).toMatch(
      /:1:11: warning\[charset\].*in ibm500 this ! is \][^]*--charset ibm037 or ibm500/,
    );
    expect(decksmith('sim', deck, ...stimulus, '--charset', 'cp037')).toMatchObject({ status: 0, err: '' });
  });
});

describe("places are the user's own", () => {
  const own = lines(LISTING(WRONG).toString());
  const line = own.findIndex((one) => one.includes('NOSUCH')) + 1;
  const column = own[line - 1].indexOf('NOSUCH') + 1;

  test('in the excerpt and in SARIF', () => {
    const path = file('c.ddl', LISTING(WRONG));
    expect(decksmith('check', path).err).toContain(
      `${own[line - 1].replace('\t', ' ')}\n      | ${' '.repeat(column - 1)}^^^^^^\n`,
    );
    const { results } = JSON.parse(decksmith('check', path, '--diagnostics', 'sarif').err).runs[0];
    expect(results.at(-1).locations[0].physicalLocation.region).toMatchObject({
      startLine: line,
      startColumn: column,
      endColumn: column + 6,
    });
  });

  test('in the report', () => {
    const page = file('c.html', '');
    decksmith('report', file('c.ddl', LISTING(WRONG)), '-o', page);
    expect(read(page)).toMatch(
      new RegExp(`id="L0:${line}"[^>]*><code>00600.*<mark class="error">NOSUCH</mark>.*GCD00060`),
    );
    expect(read(page)).not.toContain('id="L1:');
  });

  test('in a saved file', () => {
    const bytes = LISTING(COUNTER);
    const saved = convert(readDesign({ name: 'c.ddl', bytes }), 'saved');
    const { files, design } = JSON.parse(saved);
    expect(files[0].lines.join('')).toBe(bytes.toString());
    const [, start, end] = design.facilities.find(({ name }) => name === 'GO').span;
    expect(bytes.toString().slice(start, end)).toBe('GO');
    expect(translate(readDesign({ name: 'c.dsir', text: saved }))).toBe(expected());
  });
});

describe('the other files of a run', () => {
  const copied = (names, form) => {
    const place = folder();
    return names.map((name) => file(name.replace(/^\w+\//, ''), form(lines(read(fixture(`../${name}`)))), place));
  };
  const form = (all) => ENCODINGS['odd parity'](all.map((line, at) => `${at + 1}: ${line}`));

  test.each([[['isps/wren.isp', 'isps/wren-codes.isp']], [['ddl/modules.ddl', 'ddl/library/stepper.ddl']]])(
    '%j',
    (names) => {
      const [deck, other] = copied(names, form);
      expect(decksmith('check', deck, '--module-path', other)).toMatchObject({ status: 0, err: '' });
    },
  );

  test('a file of pins, and a fuse file', () => {
    const fuses = (pins) => {
      const place = folder();
      succeed(
        'pla',
        fixture('../pla/segments.pla'),
        '--device',
        'GAL16V8',
        '--pins',
        pins,
        '--effort',
        'fast',
        '--out-dir',
        place,
      );
      return read(`${place}/${readdirSync(place).find((name) => name.endsWith('.jed'))}`);
    };
    const jedec = fuses(fixture('../pla/segments.pins'));
    expect(fuses(copied(['pla/segments.pins'], (all) => ENCODINGS['mark parity'](cards(all)))[0])).toBe(jedec);
    const table = succeed('translate', file('a.jed', jedec));
    for (const bytes of [ENCODINGS['even parity'](lines(jedec)), `\0\0\0${jedec.replaceAll('\n', '\n\0\0')}`])
      expect(decksmith('translate', file('a.jed', bytes))).toEqual({ status: 0, out: table, err: '' });
  });

  test('the library takes each as bytes', () => {
    const design = readDesign({ name: 'deck', bytes: form(COUNTER) }, { charset: 'parity' });
    const [{ rows }] = simulate(design, {
      stimulus: { name: 's.csv', bytes: form(['GO', '1', '1', '0']) },
      watch: ['A'],
    });
    expect(rows.map(({ values }) => values[0])).toEqual([0n, 1n, 0n]);
    expect(minimize({ name: 't', bytes: form(['.i 2', '.o 1', '00 1', '01 1']) }).write()).toContain('0- 1');
  });
});

describe('a wrong or missing extension', () => {
  const NAMES = [
    'ddl/gcd.ddl',
    'ddlp/gcd.ddlp',
    'cdl/gcd.cdl',
    'ahpl/race.ahpl',
    'isps/gcd.isp',
    'lidex/gcd.lidex',
    'fmsim/gcd.fmsim',
    'ella/sampler.ella',
    'qudos/tally.qudos',
    'bolt/cell.bolt',
    'cmos/nand.cmos',
    'pla/segments.pla',
    'kiss/turnstile.kiss2',
    'netlists/tally.blif',
  ];

  test.each(NAMES)('%s', (name) => {
    const text = read(fixture(`../${name}`));
    const wrong = decksmith('check', file(name.endsWith('.ddl') ? 'a.pla' : 'a.ddl', text));
    expect([wrong.status, codesOf(wrong.err)[0]]).toEqual([0, 'wrong-extension']);
    expect(decksmith('check', file('a', LISTINGS["SOS's line numbers"](lines(text)))).status).toBe(0);
  });

  test('DDL-P in a .ddl file has its own result and its own errors, unless --from says otherwise', () => {
    const text = read(fixture('../ddlp/gcd.ddlp'));
    expect(translate(readDesign({ name: 'gcd.ddl', text }))).toBe(succeed('translate', fixture('../ddlp/gcd.ddlp')));
    const errors = read(fixture('../ddlp/errors.ddlp'));
    const [own, named] = ['a.ddlp', 'a.ddl'].map((name) => codesOf(decksmith('check', file(name, errors)).err));
    expect(named).toEqual(['wrong-extension', ...own]);
    expect(decksmith('check', file('a.ddl', text), '--from', 'ddl').status).toBe(1);
  });

  test.each([
    ['a.ddl', `Register transfers\n${plain(WRONG)}`, 'undeclared'],
    ['a.kiss2', '.i 1\n.o 1\n0 0 1 1\n1 0 11\n', 'syntax'],
  ])('a faulty %s keeps its errors', (name, text, code) => {
    expect(codesOf(decksmith('check', file(name, text)).err)).toEqual([code]);
  });
});
