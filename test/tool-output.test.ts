/** Depfiles, and diagnostics as JSON and SARIF. */
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Random } from '@decksmith/source';
import { depfileText } from '../packages/apps/cli/src/depfile.ts';
import { run } from './support/command.ts';
import { file, folder, lines, read } from './support/files.ts';
import { describeWith, fixture } from './support/needs.ts';
import { CONFIG, gate, project, shipped } from './support/project.ts';
import { within } from './support/within.ts';

describeWith(['make', 'ninja'], 'a depfile with odd names', () => {
  const random = new Random(3);
  const signs = [...Array(95).keys()].map((code) => String.fromCharCode(32 + code)).filter((sign) => sign !== '/');
  const some = () => random.pick([...' #$:(é.', random.pick(signs)]);
  const isSayable = (name) => {
    try {
      return !!depfileText([name], []);
    } catch {
      return false;
    }
  };
  const candidates = [
    ...signs.flatMap((sign) => [`${sign}n`, `n${sign}n`, `n${sign}`]),
    ...Array.from({ length: 60 }, () => `${some()}${some()}n${some()}${some()}`),
    ...['include', 'define', 'export', 'a b#c$d:e.ddl'],
  ];
  const names = [...new Set(candidates.filter(isSayable))];
  const TARGET = 'o u#t$p:t';

  test('says the usual ones', () => expect(names).toContain('a b#c$d:e.ddl'));

  test('is read by make, which goes on when they are gone', () => {
    const cwd = project({
      Makefile: 'include deps.d\n%t:\n\t@: $(file >got,$^)\n',
      'deps.d': depfileText([TARGET], names),
    });
    for (const name of [...names, TARGET]) utimesSync(file(name, '', cwd), 1000, name === TARGET ? 2000 : 1000);
    const isStale = () => spawnSync('make', ['-r', '-q', TARGET], { cwd }).status;
    expect(isStale()).toBe(0);
    rmSync(join(cwd, names[0]));
    run('make', ['-r', TARGET], { cwd });
    expect(read(join(cwd, 'got'))).toBe(`${names.join(' ')}\n`);
  });

  test('is read by ninja', () => {
    const target = TARGET.replace(/[ $:]/g, '$$$&');
    const rules = `rule r\n  command = touch $out\n  depfile = deps.d\n  deps = gcc\nbuild ${target}: r\n`;
    const cwd = project({ 'build.ninja': rules, 'deps.d': depfileText([TARGET], names) });
    run('ninja', [], { cwd });
    const listed = run('ninja', ['-t', 'deps'], { cwd }).match(/(?<=^ {4}).+/gm);
    expect(listed).toEqual(names);
  });
});

describe('--depfile', () => {
  test('lists every output and every input', async () => {
    const place = project({ 'a.ddl': gate(), 'in.csv': 'A,B\n1,1\n' });
    const options = ['-o', 'a.v', '--testbench', 't.v', '--stimulus', 'in.csv', '--effort', 'fast'];
    await within(place, 'synth', 'a.ddl', ...options, '--depfile', 'a.d');
    expect(read(join(place, 'a.d'))).toBe('a.v t.v: \\\n  a.ddl \\\n  in.csv\na.ddl:\nin.csv:\n');
  });

  test('of a build starts from the current folder', async () => {
    const pipelines = { p: { command: 'convert', output: 'a.v' } };
    const place = project({ 's/a.ddl': gate(), [`s/${CONFIG}`]: { version: 1, decks: ['a.ddl'], pipelines } });
    for (const name of ['built.d', 'skipped.d']) {
      await within(place, 'build', 's', '--depfile', name);
      expect(lines(read(join(place, name))).slice(0, 3)).toEqual(['s/a.v: \\', `  s/${CONFIG} \\`, '  s/a.ddl']);
    }
  });

  test('has what a plug-in imports', () => {
    const place = project({
      'a.ddl': gate(),
      'p.mjs': "export { default } from './q.mjs';",
      'q.mjs': "export default { name: 'q' };",
    });
    shipped(place, [
      'convert',
      'a.ddl',
      '--plugin',
      'p.mjs',
      '-o',
      'a.v',
      '--depfile',
      'a.d',
      '--depfile-target',
      'stamp',
    ]);
    expect(lines(read(join(place, 'a.d'))).slice(0, 4)).toEqual(['stamp: \\', '  p.mjs \\', '  q.mjs \\', '  a.ddl']);
  });

  test.each([
    [['convert', 'a;b.ddl', '-o', 'a.v', '--depfile', 'a.d'], /cannot name a;b.ddl/],
    [['convert', 'a.ddl', '-o', 'a.v', '--depfile', 'a.ddl'], /is an input/],
    [['convert', 'a.ddl', '-o', 'a.v', '--depfile', 'a.v'], /twice/],
    [['sim', 'a.ddl', '--cycles', '1', '--depfile', 'a.d'], /no target/],
  ])('%j writes nothing', async (args, message) => {
    const place = project({ 'a.ddl': gate(), 'a;b.ddl': gate() });
    expect(await within(place, ...args)).toMatchObject({ status: 2, err: expect.stringMatching(message) });
    expect(['a.v', 'a.d'].filter((name) => existsSync(join(place, name)))).toEqual([]);
  });
});

describe('--diagnostics', () => {
  test('as JSON has all that the text has', async () => {
    const [text, json] = [
      await within('.', 'check', fixture('errors.ddl')),
      await within('.', 'check', fixture('errors.ddl'), '--diagnostics=json'),
    ];
    const { status, diagnostics } = JSON.parse(json.err);
    expect([status, diagnostics.map((one) => `${one.text}\n`).join('')]).toEqual([1, text.err]);
  });

  test('as SARIF has rules, regions, related places and URIs that lead to the file', async () => {
    const name = 'a b/#1%é:.ddl';
    const place = project({ [name]: '<SY> S: <TE> A.\n<TE> A.\n<ENDSY>\n' });
    const { err } = await within(place, 'check', join(place, name), '--diagnostics-file', 'log.sarif');
    const [{ tool, results, invocations }] = JSON.parse(read(join(place, 'log.sarif'))).runs;
    const [{ ruleIndex, locations, relatedLocations }] = results;
    const { artifactLocation, region } = locations[0].physicalLocation;
    expect(fileURLToPath(new URL(artifactLocation.uri, pathToFileURL(`${place}/`)).href)).toBe(join(place, name));
    expect(artifactLocation.uri).toMatch(/^a%20b\//);
    expect(region).toEqual({ startLine: 2, startColumn: 6, endLine: 2, endColumn: 7 });
    expect(relatedLocations[0].physicalLocation.region.startLine).toBe(1);
    expect([tool.driver.rules[ruleIndex].id, invocations[0].executionSuccessful]).toEqual(['duplicate-name', true]);
    expect(err).toMatch(/error\[duplicate-name\]/);
  });

  test.each([[['chek']], [['check']], [['check', 'a', '--frm']], [['check', '{none}']]])(
    'tells of wrong usage in %j',
    async (args) => {
      const { status, err } = await within(folder(), ...args, '--diagnostics', 'sarif');
      const [{ executionSuccessful, toolExecutionNotifications }] = JSON.parse(err).runs[0].invocations;
      expect([status, executionSuccessful]).toEqual([2, false]);
      expect(toolExecutionNotifications[0]).toMatchObject({ level: 'error', descriptor: { id: 'usage' } });
      expect(toolExecutionNotifications[0].message.text.replace('{{none}}', '')).not.toMatch(/[{}]/);
    },
  );

  test('keeps other text out of the way of the document', async () => {
    const { err } = await within(
      project({ 'a.pla': '.i 1\n.o 1\n1 1\n' }),
      'minimize',
      'a.pla',
      '--diagnostics',
      'json',
    );
    expect(JSON.parse(err)).toEqual({ version: 1, status: 0, diagnostics: [], log: expect.stringMatching(/1 term/) });
  });

  test('of a build are one document, with each fault once', async () => {
    const pipelines = { p: { command: 'check' }, q: { command: 'translate' } };
    const place = project({
      'a.ddl': gate('C'),
      'b.ddl': gate('D'),
      [CONFIG]: { version: 1, decks: ['*.ddl'], pipelines },
    });
    const { diagnostics } = JSON.parse((await within(place, 'build', '--diagnostics', 'json')).err);
    expect(diagnostics.map(({ file, targets }) => [file, ...targets])).toEqual([
      ['a.ddl', 'p:a.ddl', 'q:a.ddl'],
      ['b.ddl', 'p:b.ddl', 'q:b.ddl'],
    ]);
  });

  test('never replace an input, even one that was not reached', async () => {
    const place = project({ 'a.ddl': gate() });
    const { status } = await within(place, 'check', './a.ddl', '--wrong', '--diagnostics-file', 'a.ddl');
    expect([status, read(join(place, 'a.ddl'))]).toEqual([2, gate()]);
  });
});
