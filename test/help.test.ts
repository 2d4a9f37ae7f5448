/** Each command's examples work, and mistakes get suggestions. */
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { built, commandNames, decksmith, run, succeed } from './support/command.ts';
import { file, folder } from './support/files.ts';
import { root } from './support/needs.ts';

const CONFIG = { version: 1, decks: ['gcd.ddl'], pipelines: { lint: { command: 'check' } } };

const examplesOf = (...command) =>
  succeed(...command, '--help')
    .split('Examples:')[1]
    .match(/(?<=^ {2}decksmith ).*/gm) ?? [];

test.each(commandNames())('%s has examples that work', (command) => {
  const examples = examplesOf(command);
  expect(examples.filter((line) => line.startsWith(command)).length).toBeGreaterThan(0);
  const cwd = folder();
  file('decksmith.config.json', JSON.stringify(CONFIG), cwd);
  const fixtures = readdirSync(join(root, 'fixtures')).map((name) => join(root, 'fixtures', name));
  for (const word of ['gcd.ddl', ...examples.flatMap((line) => line.match(/\S+\.\w+/g) ?? [])]) {
    const found = fixtures.map((place) => join(place, word)).find(existsSync);
    if (found) cpSync(found, join(cwd, word));
  }
  // A server and a watch do not end, and have tests of their own.
  for (const line of examples.filter((one) => !/--(port|watch$)/.test(one)))
    run(built, line.split(' '), { cwd, input: '' });
});

test.each([
  ['snyth a.ddl', 'Did you mean synth?'],
  ['synth a.ddl --modluar', 'Did you mean --modular?'],
  ['synth a.ddl --effort fsat', 'did you mean fast?'],
  ['synth a.ddl -json', 'did you mean --json?'],
  ['sim a.ddl --power-up any', 'it is an option of pla'],
  ['a.ddl', 'as in decksmith check a.ddl'],
  ['xyzzy', 'decksmith --help lists the commands'],
])('%s gets a suggestion', (line, expected) => {
  expect(decksmith(...line.split(' '))).toEqual({ status: 2, out: '', err: expect.stringContaining(expected) });
});
