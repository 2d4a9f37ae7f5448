/** What some tests need from outside the project. Without it they are skipped, except in CI, where they fail. */
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

export const root = resolve(__dirname, '../..');
/** The built product: the checkout, or a folder that `node tools/build/bundle.js FOLDER` has filled. */
export const product = resolve(root, process.env.DECKSMITH_BUILT ?? '.');
export const shared = resolve(root, process.env.DECKSMITH_CORPUS ?? '../shared');
export const inCi = !['', '0', 'false'].includes(process.env.CI ?? '');

export const pathOf = (tool) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, tool))
    .find((path) => existsSync(path));
const onPath = (tool) => pathOf(tool) !== undefined;

/** From Debian's qflow-tech-osu018. */
export const OSU018 = '/usr/share/qflow/tech/osu018/osu018_stdcells.lib';

export const absent = [
  ...(existsSync(OSU018) ? [] : ['osu018']),
  ...(existsSync(join(shared, 'corpus/ddl')) ? [] : ['corpus']),
  ...[
    'iverilog',
    'yosys',
    'berkeley-abc',
    'jedutil',
    'sta',
    'dot',
    'ninja',
    'git',
    'script',
    'objcopy',
    'hol88',
    'pdp8',
    'chromium',
    'iconv',
    'dd',
    'make',
    'python3',
  ].filter((tool) => !onPath(tool)),
];

/** A `describe` for tests that need the corpus or outside tools. */
export function describeWith(needs, title, body) {
  const lacking = needs.filter((need) => absent.includes(need));
  if (!lacking.length) describe(title, body);
  else if (!inCi) describe.skip(title, body);
  else test(`${title}: what it needs is there`, () => expect(lacking).toEqual([]));
}

export const corpus = (name) => join(shared, 'corpus/ddl', name);
export const fixture = (name) => join(root, 'fixtures/ddl', name);
