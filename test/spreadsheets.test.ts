/** Stimulus and pin files, as spreadsheets save them. */
import { readPins } from '@decksmith/format-pla';
import { readValue } from '@decksmith/format-trace';
import { generatePla, simulate } from '@decksmith/pipeline';
import { cellNumber, readText } from '@decksmith/source';
import fc from 'fast-check';
import { succeed } from './support/command.ts';
import { designOf, refusal, source } from './support/decks.ts';
import { file } from './support/files.ts';
import { expectAtMark, unmarked } from './support/marks.ts';

const design = designOf('<SY> S: <TE> GO, D(24), Y(24). <BO> ?GO? Y = D...');
const run = (text) => simulate(design, { stimulus: source(unmarked(text)) });
const valuesOf = (text) => run(text)[0].rows.map(({ values: [y] }) => Number(y));

describe('a stimulus', () => {
  test.each([
    ['semicolons and quotes', '"GO";"D"\n"1";"12"\n1;7'],
    ['a title', 'Run of 3 May\nGO,D\n1,12\n1,7'],
    ['titles as wide as the table', 'Counter,\nrevision,D\n,\nGO,D\n1,12\n1,7'],
    ['a title with another separator', 'Test; second try\nGO,D\n1,12\n1,7'],
    ['a quoted comment', '"# loads, then holds",\nGO,D\n1,12\n1,7'],
    ['empty rows and columns', ';;;;\n;GO;D;;\n;1;12;;\n;;;;\n\n;1;7;;\n;;;;'],
    ['another case and order', 'd,Go\n12,1\n7,1'],
    ['tabs and decimal commas', 'GO\tD\n1,0\t12,0\n1,0\t7,0'],
    ['cells that are marked as text', '\'GO,D\n\'1,="12"\n1,"=""7"""'],
    ['a hexadecimal column', 'GO,D (hex)\n1,C\n1,0x07'],
    ['a binary column', 'GO,D(Binary)\n1,1100\n1,0111'],
    ['an octal column', 'GO,D (oct)\n1,14\n1,7'],
    ['a decimal column', 'GO,D (dec)\n1,012\n1,007'],
  ])('with %s', (_, text) => {
    expect(valuesOf(text)).toEqual([12, 7]);
    expect(run(text)[0].warnings).toEqual([]);
  });

  test.each([
    [31, ['0x1F', '0X1f', '1Fh', '01FH', "8'h1F", "'h1F", "X'1F'", "'0x1F", '0x001F']],
    [31, ['0b11111', '0b1_1111', '11111b', "5'b11111", "B'11111'", '0o37', "6'o37", "O'37'", "8'd31"]],
    [31, ["'31", '+31', '31.0', '31,00', '31.0000', '3.10E+01', '3,1e+1']],
    [0xb1, ['0B1h']],
    [1234, ['1 234', '1\u00a0234', "1'234", '1,234.00', '1.234,00', '1_234', '1234.000']],
    [1234567, ['1,234,567', '1.234.567']],
  ])('has %i as %j', (value, cells) => {
    expect(valuesOf(`GO;D\n${cells.map((cell) => `1;${cell}`).join('\n')}`)).toEqual(cells.map(() => value));
  });

  test.each([
    ['1,234', /1,234 for D may be 1234 or a fraction.*no separators/],
    ['1.000', /may be 1000 or 1 /],
    ['1E+05', /exponent.*all the digits/],
    ['1.23E+06', /may be rounded/],
    ['1E5', /write 0x1E5.*D \(hex\)/],
    ['11B', /0x11B.*0b11/],
    ['$12', /write 0x12/],
    ['101 010', /101010 or 0b101010/],
    ['1.5', /not a whole number/],
    ["4'h1F", /its own 4 bits/],
    ['-1', /unsigned/],
    ['####', /too narrow/],
    ['1,23,4', /is not a value for D/],
  ])('names the cell %s and its fix', (cell, words) => {
    const text = `GO;D\n1;§${cell}`;
    const diagnostics = refusal(() => run(text));
    expectAtMark(diagnostics, text, 'bad-constant');
    expect(`${diagnostics[0].message} ${diagnostics[0].hint}`).toMatch(words);
  });

  test.each([
    ['unknown-column', 'A title\nGO,§DATA\n1,2'],
    ['unknown-column', 'GO,D,§Notes\n1,2,first'],
    ['out-of-range', 'GO,D\n§2h,0'],
    ['out-of-range', 'GO,D (hex)\n1,§1000000'],
    ['bad-constant', 'GO,D (hex)\n1,§1.00E+01'],
    ['bad-constant', 'GO,D (bin)\n1,§12'],
    ['syntax', 'GO,D\n1,1,§234'],
  ])('has the error %s in %j', (code, text) => {
    expectAtMark(
      refusal(() => run(text)),
      text,
      code,
    );
  });

  test('never loses a row of numbers as a title', () => {
    expect(refusal(() => run('1,2\nGO,D\n1,3'))[0].code).toBe('unknown-column');
  });

  test('reads zeros in front as decimal, and warns once', () => {
    const text = 'GO,D\n01,007\n1,§0101\n1,0110\n';
    expect(valuesOf(unmarked(text))).toEqual([7, 101, 110]);
    expectAtMark(run(text)[0].warnings, text, 'leading-zeros');
  });

  test('with a title still tells the inputs of a switch circuit', () => {
    const deck = file('pass.cmos', 'Ntran g a b');
    const traceWith = (title) => succeed('sim', deck, '--stimulus', file('s.csv', `${title}g,a\n1,0\n`));
    expect(traceWith('First try,\n')).toBe(traceWith(''));
  });

  test('gives every value of the command line the same meaning', () => {
    const texts = fc.stringMatching(/^(\+|0[xXbo])?[0-9a-fA-F]{1,6}(\.0{1,3})?$/);
    const agrees = (text) => readValue(text) === undefined || cellNumber(text) === readValue(text);
    fc.assert(fc.property(texts, agrees), { seed: 1, numRuns: 1000 });
  });

  test.each(['en-US', 'de-DE', 'fr-FR', 'de-CH'])('reads numbers as Intl writes them for %s', (locale) => {
    const { format } = new Intl.NumberFormat(locale, { minimumFractionDigits: 2 });
    fc.assert(
      fc.property(fc.bigInt(0n, 2n ** 40n), (value) => cellNumber(format(value)) === value),
      { seed: 1 },
    );
  });
});

describe('a pin file', () => {
  const pinsOf = (text) => readText(source(unmarked(text), 'pins'), readPins).map(({ name, pin }) => `${name} ${pin}`);

  test.each([
    ['semicolons and quotes', '"Signal";"Pin"\n"GO";"2"\nD(1);19'],
    ['titles and empty rows', 'Board 7,\nPin list,\nrevision,B\n,\n,\nsignal,pin\n,\nGO,2\nD(1),19\n,'],
    ['other headings, order and remarks', 'PIN #,Notes,Signal Name,,\n2,from the panel,GO,,\n,spare,,,\n19,,D(1),,'],
    ['other numbers', "pin_number;name\n2,0;'GO\n0x13;D(1)"],
    ['no header', '"GO";2.0;;\n;;;\n\'19;D(1);;'],
  ])('with %s', (_, text) => expect(pinsOf(text)).toEqual(['GO 2', 'D(1) 19']));

  test.each([
    ['unknown-column', 'signal,pin,§aray\nGO,2,1'],
    ['duplicate-name', 'signal,pin,§name\nGO,2,D'],
    ['syntax', 'signal,pin\nGO,2,§3'],
    ['syntax', 'signal,pin\nGO,§2.5'],
    ['syntax', 'signal,pin\nGO,§TRUE'],
    ['syntax', '§GO,2\nsignal,pin\nD,3'],
  ])('has the error %s in %j', (code, text) => {
    expectAtMark(
      refusal(() => generatePla(design, { device: '22v10', pins: source(unmarked(text)) })),
      text,
      code,
    );
  });
});
