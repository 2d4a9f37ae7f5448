import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { readLibrary } from '@decksmith/format-library';
import { loadStage, saveStage } from '@decksmith/format-saved';
import { convert, readDesign } from '@decksmith/pipeline';
import { limits, SourceFile } from '@decksmith/source';
import { EXCESS } from '../tools/decks/extreme/excess.ts';
import { ddl, isps } from '../tools/decks/extreme/frames.ts';
import { CHAINS, NESTING } from '../tools/decks/extreme/nesting.ts';
import { decksmith, succeed } from './support/command.ts';
import { file, folder, read } from './support/files.ts';
import { root } from './support/needs.ts';

const NAMES_A_LIMIT = /(?:more than(?: the limit of)?|at most|beyond|from \d+ to) \d+/;

const titleOf = ({ extension, counts }) => `${extension} ${counts}`;

/** The first error in reading a shape, if it has one. */
function errorIn({ extension, text }, count) {
  const source = { name: `input.${extension}`, text: text(count) };
  try {
    if (extension.endsWith('lib')) readLibrary(new SourceFile(source.name, source.text));
    else readDesign({ name: source.name, bytes: Buffer.from(source.text) });
    return undefined;
  } catch (error) {
    if (!error.diagnostics) throw error;
    return error.diagnostics.find(({ severity }) => severity === 'error').message;
  }
}

describe('the refusal names the limit', () => {
  test.each(NESTING.filter((shape) => titleOf(shape) !== 'qudos modules'))(
    'on $counts within each other in .$extension',
    (shape) =>
      expect(errorIn(shape, (/^(?:ddl|ahpl) modules$/.test(titleOf(shape)) ? 100 : limits.nesting) + 2)).toMatch(
        NAMES_A_LIMIT,
      ),
  );

  test.each([...EXCESS.width.shapes, ...EXCESS.memory.shapes])('on $counts in .$extension', (shape) =>
    expect(errorIn(shape, EXCESS.width.count)).toMatch(NAMES_A_LIMIT),
  );

  // The others must expand a million constructs to find out, and are tested with their languages.
  const foreseen = /^(?:(?:ddl|qudos|bolt|blif|v|json) .*modules|.*(?:calls|groups|tuples))$/;
  test.each(EXCESS.expansion.shapes.filter((shape) => foreseen.test(titleOf(shape))))(
    'on $counts in .$extension',
    (shape) => expect(errorIn(shape, EXCESS.expansion.count)).toMatch(NAMES_A_LIMIT),
  );

  test.each(EXCESS.tokens.shapes)('on tokens in .$extension', (shape) => {
    const limit = jest.replaceProperty(limits, 'tokens', 1000);
    try {
      expect(errorIn(shape, 1000)).toBe('the deck has more than 1000 names, numbers and signs');
    } finally {
      limit.restore();
    }
  });

  test('on the size of a file, in the command and in the library', () => {
    const path = file('large.ddl', '');
    truncateSync(path, limits.fileBytes + 1);
    const words = 'larger than the limit of 64 MiB';
    for (const name of [path, '/dev/zero'])
      expect(decksmith('check', name)).toMatchObject({ status: 2, err: expect.stringContaining(words) });
    expect(() => readDesign({ name: 'a.ddl', text: ' '.repeat(limits.fileBytes + 1) })).toThrow(words);
    expect(() => readDesign({ name: 'a.aig', bytes: new Uint8Array(limits.fileBytes + 1) })).toThrow(words);
  });

  test('on a saved file that could not be read again', () => {
    const stage = loadStage(new SourceFile('a.dsir', convert(readDesign({ name: 'a.ddl', text: ddl('') }), 'saved')));
    const limit = jest.replaceProperty(limits, 'fileBytes', saveStage(stage).length - 1);
    try {
      expect(() => saveStage(stage)).toThrow('could not be read again');
    } finally {
      limit.restore();
    }
  });
});

test('a module that is a black box adds nothing of what it calls', () => {
  const { text } = EXCESS.expansion.shapes.find((shape) => titleOf(shape) === 'ddl doubling modules');
  succeed('translate', file('a.ddl', text(40)), '--black-box', 'M39');
});

test('a circle of files is refused', () => {
  const place = folder();
  for (const [own, other] of ['AB', 'BA']) {
    file(`${own}.ddl`, `<DM> ${own} <IO> (Y: X) <ENDIO> <MO> ${other}. <ENDDM>`, place);
    file(`${own}.isp`, `REQUIRE.ISP |${other}.isp|`, place);
  }
  for (const deck of [file('top.ddl', ddl('<MO> A.'), place), file('top.isp', isps('REQUIRE.ISP |A.isp|,'), place)])
    expect(decksmith('check', deck).err).toContain('error[recursion]');
});

test.each([
  ['ddl conditions', 398],
  ['cdl additions', 398],
  ['isp calls', 97],
  ['lidex conditions', 398],
  ['v choices', 400],
])('%s, at their deepest, are simulated, written, saved and loaded', (title, depth) => {
  const shape = NESTING.find((one) => titleOf(one) === title);
  expect(errorIn(shape, depth + 1)).toMatch(NAMES_A_LIMIT);
  const deck = file(`deep.${shape.extension}`, shape.text(depth));
  const saved = `${deck}.dsir`;
  succeed('convert', deck, '-o', saved, '-o', `${deck}.v`);
  expect(succeed('sim', saved, '--cycles', '2', '--engine', 'compiled')).toBe(succeed('sim', deck, '--cycles', '2'));
});

test.each(CHAINS)('$counts in .$extension are no nesting', (shape) =>
  expect(errorIn(shape, limits.nesting + 2)).toBeUndefined(),
);

test('the manual gives every limit', () => {
  const page = read(join(root, 'docs/limits.md'));
  const { fileBytes, ...counts } = limits;
  const figures = [
    `${fileBytes / 2 ** 20} MiB`,
    ...Object.values(counts).map((count) => count.toLocaleString('en-US')),
  ];
  expect(figures.filter((figure) => !page.includes(`| ${figure}`))).toEqual([]);
});
