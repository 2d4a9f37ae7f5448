/** The manual agrees with the product. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { synthesize } from '@decksmith/pipeline';
import { built, commandNames, run, succeed } from './support/command.ts';
import { designOf } from './support/decks.ts';
import { file, folder, lines, read } from './support/files.ts';
import { fixture, root } from './support/needs.ts';
import { blocks, page } from './support/pages.ts';

const matches = (text, pattern) => [...new Set([...text.matchAll(pattern)].map((match) => match[1]))].sort();

test('the codes of diagnostics are those in the source', () => {
  const folders = readdirSync(join(root, 'packages')).flatMap((group) =>
    readdirSync(join(root, 'packages', group)).map((name) => join(root, 'packages', group, name, 'src')),
  );
  const files = folders.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));
  const source = files.filter((path) => path.endsWith('.ts')).map(read);
  const codes = matches(source.join(), /(?:(?:fail|error|warn|abort)\(\s*|code: )'([a-z-]+)'/g);
  expect(matches(page('docs/diagnostics.md'), /^\| `([a-z-]+)` \|/gm)).toEqual(codes);
});

test('the options are those of the command', () => {
  const commands = commandNames().map((name) => succeed(name, '--help'));
  const options = (text) => matches(text, /(?<![\w-])(--[a-z][a-z-]+)/g);
  expect(options(page('docs/command.md'))).toEqual(options(commands.join() + succeed('--help')));
});

test('the decks synthesize without a warning', () => {
  const results = blocks('docs/ddl.md', 'ddl')
    .map((text) => designOf(text))
    .map((design) => [design.warnings, synthesize(design).warnings]);
  expect(results).toEqual(Array(2).fill([[], []]));
});

test('the command deck finds two divisors', () => {
  const commands = file('gcd.sim', blocks('docs/ddlsim.md', '')[0]);
  const rows = lines(succeed('sim', fixture('gcd.ddl'), '--commands', commands, '--format', 'csv'));
  expect(rows.map((row) => row.split(',')[1])).toEqual(['A', '0', '6', '7']);
});

test("the library's example prints what its comments say", () => {
  const [program] = blocks('docs/library.md', 'js');
  const printed = run(process.execPath, ['--input-type=module', '--eval', program], { cwd: root });
  expect(lines(printed)).toEqual(program.match(/(?<=\/\/ ).*/g));
});

test("the README's commands succeed", () => {
  const commands = page('README.md').match(/(?<=^decksmith ).*/gm);
  const cwd = folder();
  for (const command of commands)
    run(
      built,
      command.split(/ +/).map((word) => word.replace(/^fixtures/, `${root}/$&`)),
      { cwd },
    );
  expect(readdirSync(join(cwd, 'out')).sort()).toEqual([
    'arrays',
    'gal',
    'gcd-rtl.v',
    'gcd.blif',
    'gcd.edif',
    'gcd.v',
    'segments.pla',
    'stack.mem',
    'tally.aig',
    'timer.vcd',
  ]);
});
