/** Every language and text format in every form: the result of the clean file, and errors at the user's own places. */
import { execFileSync } from 'node:child_process';
import { readNetlist } from '../packages/formats/import/src/public.ts';
import { readLibrary, cadatLibrary, writeGenlib } from '../packages/formats/library/src/public.ts';
import { readBerkeley, readKiss } from '../packages/formats/pla/src/public.ts';
import { readMemoryImage } from '../packages/formats/trace/src/image/image.ts';
import { readStimulus } from '../packages/formats/trace/src/public.ts';
import { LANGUAGES } from '../packages/apps/pipeline/src/jobs/languages.ts';
import { decode, readText, renderDiagnostic } from '../packages/core/source/src/index.ts';
import { readCommands } from '../packages/parsers/ddl/src/index.ts';
import { lines, read } from './support/files.ts';
import { cards, ENCODINGS, LAYOUTS, LISTINGS, PUNCTUATIONS, TYPESETTINGS } from './support/forms.ts';
import { describeWith, fixture } from './support/needs.ts';

const textOf = (name) => read(fixture(`../${name}`));

/** Lines that fit a card. Long comments that end with their line are cut, and other lines are folded. */
function narrow(text) {
  return lines(text).flatMap(function fold(line) {
    if (line.length <= 70) return [line];
    if (/^(?:[#!C]|\/\/|".*[^"]$)/.test(line) && !line.endsWith('#')) return [line.slice(0, 70).trimEnd()];
    const at = line.lastIndexOf(' ', 70);
    return [line.slice(0, at).trimEnd(), ...fold(line.slice(at))];
  });
}

const deckReader = (name) => (source) =>
  readText(source, (file) => LANGUAGES.find((one) => one.name === name).read(file, { triesRepairs: false }));
const gcd = () => deckReader('ddl')({ name: 'gcd.ddl', text: textOf('ddl/gcd.ddl') }).design;
const imageReader = ({ name, bytes }) =>
  readMemoryImage({ name, data: bytes }, { name: 'M', words: 64, width: 8, first: 0 });

const PLAIN = { ...ENCODINGS, ...LAYOUTS };
const LISTED = { ...PLAIN, ...LISTINGS, ...TYPESETTINGS };
const deck = (language, name, word) => [name, textOf(name), deckReader(language), word, { ...LISTED, ...PUNCTUATIONS }];
const lower = { 'lower case': PUNCTUATIONS['lower case'] };
const dashes = Object.fromEntries(
  [
    ['-', '–'],
    ['--', '–'],
    ['--', '—'],
  ].map(([plain, dash]) => [`${dash} for ${plain}`, (all) => Buffer.from(all.join('\n').replaceAll(plain, dash))]),
);

/** A file, its reader, a word whose last use is to be spoilt, and the forms that apply. */
const SAMPLES = [
  deck('ddl', 'ddl/gcd.ddl', 'DIFF'),
  deck('ddlp', 'ddlp/gcd.ddlp', 'START'),
  deck('cdl', 'cdl/gcd.cdl', 'READY'),
  deck('ahpl', 'ahpl/race.ahpl', 'INC'),
  deck('isps', 'isps/gcd.isp', 'reduce'),
  deck('lidex', 'lidex/gcd.lidex', 'start'),
  deck('fmsim', 'fmsim/gcd.fmsim', 'DATA'),
  deck('ella', 'ella/crossing.ella', 'hold'),
  deck('qudos', 'qudos/tally.qudos', 'blank'),
  deck('bolt', 'bolt/cell.bolt', 'BEGIN'),
  deck('cmos', 'cmos/nand.cmos', 'Ntran'),
  [
    'a.sim',
    '<IN> START,X,Y/1,12,16/\n<OU> P/A,B/\n<ST> 9\n<SI>',
    (source) => readText(source, (file) => readCommands(file.span(0, file.text.length), gcd())),
    'B',
    { ...LISTED, ...lower },
  ],
  ['a.pla', '.i 4\n.o 2\n# Two sums\n00-- 10\n01-1 01\n1--- 11\n.e', readBerkeley, '01', { ...LISTED, ...dashes }],
  ['a.kiss2', '.i 2\n.o 1\n0- shut shut 0\n1- shut open 1\n-- open shut 0', readKiss, '0', { ...LISTED, ...dashes }],
  [
    'a.blif',
    '.model m\n.inputs a \\\n b c\n.outputs y\n.names a b c y\n11- 1\n--1 1\n.end',
    readNetlist,
    '1',
    { ...LISTED, ...dashes },
  ],
  ['a.bench', textOf('netlists/majority.bench'), readNetlist, 'AND', { ...LISTED, ...lower }],
  ['a.aag', textOf('netlists/toggle.aag').split(/^c$/m)[0], readNetlist, '6', LISTED],
  ['a.v', 'module m(a, b, y);\n  input a, b;\n  output y;\n  assign y = a & ~b;\nendmodule', readNetlist, 'b', LISTED],
  [
    'a.genlib',
    writeGenlib(cadatLibrary()).split('\n').slice(0, 24).join('\n'),
    readLibrary,
    'GATE',
    { ...LISTED, ...lower },
  ],
  [
    'a.lib',
    'library (l) {\n  cell (n) {\n    area : 2;\n    pin (a) { direction : input; }\n    pin (y) { direction : output; function : "a\'"; }\n  }\n}',
    readLibrary,
    'library',
    { ...LISTED, 'curly quotes': PUNCTUATIONS['curly quotes'] },
  ],
  ['a.csv', 'START,X,Y\n1,12,18\n0,7,0\n0,0,0', (source) => readStimulus(source, gcd()), '7', { ...LISTED, ...lower }],
  ['a.hex', '// Words\n3D C9\n@10\n9F 01', imageReader, '9F', { ...PLAIN, ...lower }],
  ['a.ihex', ':020000000102FB\n:020002000304F5\n:00000001FF', imageReader, undefined, { ...LISTED, ...lower }],
];

/** All but places and warnings. */
function meaningOf(result) {
  return JSON.stringify(result, (key, value) => {
    if (key === 'diagnostics' || (value?.file && 'start' in value)) return undefined;
    return typeof value === 'bigint' ? `${value}` : value instanceof Map || value instanceof Set ? [...value] : value;
  });
}

const outcomeOf = (reader, name, bytes) => {
  try {
    return reader({ name, bytes });
  } catch (error) {
    if (!error.diagnostics) throw error;
    return { errors: error.diagnostics.filter(({ severity }) => severity === 'error') };
  }
};

/** The names of the forms that fail, with what came of them. */
function failures([name, text, reader, word], forms) {
  const clean = narrow(text);
  const expected = meaningOf(reader({ name, bytes: Buffer.from(clean.join('\n')) }));
  const spoilt = word && lines(clean.join('\n').replace(new RegExp(`\\b${word}\\b(?![^]*\\b${word}\\b)`), 'Z9'));
  return Object.entries(forms).flatMap(([title, form]) => {
    const fold = (meaning) => (title === 'lower case' ? meaning.toLowerCase() : meaning);
    const result = outcomeOf(reader, name, form(clean));
    if (result.errors) return `${title}: ${renderDiagnostic(result.errors[0])}`;
    // Where two code pages both read, the warning must name the right one.
    const pages = result.diagnostics.find(({ code }) => code === 'charset')?.hint.match(/ibm\d+|ebcdic-dd/g) ?? [];
    const isRight = (one) => fold(meaningOf(one)) === fold(expected);
    if (!isRight(result) && !pages.some((charset) => isRight(reader({ name, bytes: form(clean), charset }))))
      return `${title}: another meaning`;
    if (!spoilt) return [];

    const bytes = form(spoilt);
    const own = decode(bytes).split(/\r\n?|\n/);
    const line = own.findIndex((one) => /Z9/i.test(one));
    const place = `${name}:${line + 1}:${own[line].search(/Z9/i) + 1}:`;
    const reports = outcomeOf(reader, name, bytes).errors?.map(renderDiagnostic) ?? [];
    return reports.some((one) => one.startsWith(place)) ? [] : `${title}: not at ${place} ${reports[0]}`;
  });
}

const named = SAMPLES.map((sample) => [sample[0], sample]);

test.each(named)('%s in every form', (_, sample) => expect(failures(sample, sample[4])).toEqual([]));

describeWith(['iconv', 'dd'], 'EBCDIC as others write it', () => {
  const ASCII = Buffer.from(Array.from({ length: 127 }, (_, byte) => byte));
  /** One run of the tool gives its whole table. */
  const through = (tool, ...args) => {
    const table = execFileSync(tool, args, { input: ASCII, stdio: 'pipe' });
    return (text) => Buffer.from(text).map((byte) => table[byte]);
  };
  const forms = {};
  beforeAll(() => {
    const pages = ['IBM037', 'IBM500', 'IBM1047'].map((page) => [page, through('iconv', '-f', 'ASCII', '-t', page)]);
    for (const [title, convert] of [...pages, ['dd', through('dd', 'conv=ebcdic')]]) {
      forms[title] = (all) => convert(all.join('\n'));
    }
    forms.cards = (all) => forms.IBM037([cards(all).join('')]);
    forms.NEL = (all) => forms.IBM1047(all).map((byte) => (byte === 0x25 ? 0x15 : byte));
  });

  test.each(named)('%s', (_, sample) => expect(failures(sample, forms)).toEqual([]));
});
