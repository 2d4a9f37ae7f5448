/** The product as users get it: packed, or from a git URL, and installed outside the checkout. */
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { run } from './support/command.ts';
import { file, folder, lines, read } from './support/files.ts';
import { describeWith, fixture, root } from './support/needs.ts';
import { npm, userEnv } from './support/packed.ts';

/** A repository that has the checkout's files as they are now, with nothing installed or built. */
function freshRepository() {
  const place = folder();
  const names = lines(run('git', ['ls-files', '--cached', '--others', '--exclude-standard'], { cwd: root }));
  for (const name of names) if (existsSync(join(root, name))) cpSync(join(root, name), join(place, name));
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false'].flatMap((s) => ['-c', s]);
  for (const args of [['init'], ['add', '.'], [...settings, 'commit', '-m', 'All files']])
    run('git', args, { cwd: place });
  return place;
}

// Each installs the tools into a fresh copy, and builds.
jest.setTimeout(400_000);

const PROGRAM = `import { type Netlist, readDesign, synthesize } from 'decksmith';
const design = readDesign({ name: 'nand.ddl', text: '<SY> S: <TE> A, B, Y. <BO> Y = ^(A*B)..' });
const netlist: Netlist = synthesize(design);
// @ts-expect-error An area is a number, which shows that the types were found.
const area: string = netlist.area;
console.log(area, netlist.check);
`;

function expectCommandToWork(command) {
  const cwd = folder();
  expect(JSON.parse(run(command, ['synth', fixture('gcd.ddl'), '-o', 'gcd.v', '--json'], { cwd })).check).toBe(
    'proved',
  );
  expect(read(join(cwd, 'gcd.v'))).toMatch(/^module GCD/);
}

function expectInstallsToWork(spec) {
  const project = folder();
  file('package.json', '{ "type": "module" }', project);
  npm(project, 'install', spec);
  expectCommandToWork(join(project, 'node_modules/.bin/decksmith'));
  const compiler = join(root, 'node_modules/typescript/bin/tsc');
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2022'];
  run(process.execPath, [compiler, ...options, file('use.ts', PROGRAM, project)], { cwd: project });
  expect(run(process.execPath, ['use.js'], { cwd: project })).toBe('5.8 proved\n');

  const prefix = folder();
  npm(prefix, 'install', '--global', '--prefix', prefix, spec);
  expectCommandToWork(join(prefix, 'bin/decksmith'));
}

/** `pnpm pack` in a package's own folder. packages.test.ts has all the packages, as the root's command packs them. */
function expectPackageToWorkAlone(repository) {
  const project = folder();
  const { packageManager } = JSON.parse(read(join(root, 'package.json')));
  const cwd = join(repository, 'packages/parsers/cdl');
  run('npx', ['--yes', packageManager, 'pack', '--out', join(project, 'cdl.tgz')], { cwd, env: userEnv });
  file('package.json', '{}', project);
  npm(project, 'install', '--offline', './cdl.tgz');
  const script = `import('@decksmith/parser-cdl').then(({ read }) => console.log(read({ name: 'gcd.cdl', text: process.argv[1] }).design.name))`;
  expect(run(process.execPath, ['-e', script, read(fixture('../cdl/gcd.cdl'))], { cwd: project })).toBe('GCD\n');
  expect(readdirSync(join(project, 'node_modules/@decksmith'))).toEqual(['parser-cdl']);
}

describeWith(['git'], 'installed into a project and globally', () => {
  test('from a tarball', () => {
    const repository = freshRepository();
    expectInstallsToWork(join(repository, lines(npm(repository, 'pack')).at(-1)));
    expectPackageToWorkAlone(repository);
  });

  test('from a git URL', () => {
    expectInstallsToWork(`git+${pathToFileURL(freshRepository())}`);
  });
});
