/** Plug-ins: their faults, and the manual's and the example's, against the installed product. */
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { convert, generatePla, readDesign, synthesize } from '@decksmith/pipeline';
import { DEVICES } from '@decksmith/format-pla';
import { boardOf, fromFuses, traceOfBoard } from './support/board.ts';
import { run } from './support/command.ts';
import { designOf, fixtureDesign, linesOf, messageOf, randomRows, source, traceOf } from './support/decks.ts';
import { file, read } from './support/files.ts';
import { icarus } from './support/icarus.ts';
import { describeWith, fixture, root } from './support/needs.ts';
import { commandIn, npm, packedProject } from './support/packed.ts';
import { blocks } from './support/pages.ts';
import { instancesIn } from './support/synthesis.ts';

const withPlugin = (parts) => fixtureDesign('counter', { plugins: [{ name: 'mine', ...parts }] });
const writer = (write, more = {}) => ({ name: 'mine', extensions: ['.mine'], form: 'network', write, ...more });

describe('in the library', () => {
  const [pls100] = DEVICES;

  test.each([
    [{ pases: [] }, 'malformed at pases'],
    [{ passes: [{ name: 'a b', from: 'design', run() {} }] }, 'at passes.0.name'],
    [{ passes: [{ name: 'a', from: 'gates', run() {} }] }, 'at passes.0.from'],
    [{ writers: [writer(String, { extensions: ['mine'] })] }, 'at writers.0.extensions.0'],
    [{ writers: [writer(String), writer(String)] }, 'the writer mine is added by mine, and again'],
    [{ devices: [{ ...pls100, pins: 20 }] }, 'lies within the package'],
  ])('%j is refused', (parts, expected) => expect(messageOf(() => withPlugin(parts))).toContain(expected));

  test.each(['design', 'equations', 'network'])('convert makes the form %s for a writer', (form) => {
    const design = withPlugin({ writers: [writer((data) => Object.keys(data).join(), { form })] });
    expect(convert(design, 'mine')).toContain({ design: 'bodies', equations: 'transfers', network: 'aig' }[form]);
  });

  test('a writer may replace one of ours, and cannot spoil what the next is given', () => {
    const vandal = writer((netlist) => Uint8Array.of(netlist.instances.splice(0).length), {
      name: 'edif',
      form: 'netlist',
    });
    const netlist = synthesize(withPlugin({ writers: [vandal] }), { effort: 'fast' });
    expect([...netlist.write('edif'), ...netlist.write('edif')]).toEqual([netlist.cells, netlist.cells]);
  });

  test('faults of writers, languages and devices are told as theirs', () => {
    expect(messageOf(() => convert(withPlugin({ writers: [writer(() => 1)] }), 'mine'))).toContain(
      'the writer mine gave neither',
    );
    const languages = [{ name: 'odd', extensions: ['.odd'], read: () => ({ design: { name: 'X' } }) }];
    expect(messageOf(() => readDesign(source('', 'a.odd'), { plugins: [{ name: 'mine', languages }] }))).toContain(
      'the language odd gave a malformed design',
    );
    const fitted = (fuses) => () =>
      generatePla(withPlugin({ devices: [{ ...pls100, name: 'MINE', fuses: { ...pls100.fuses, ...fuses } }] }), {
        device: 'mine',
        effort: 'fast',
      });
    expect(fitted({})().check).toBe('proved');
    expect(messageOf(fitted({ encode: () => [] }))).toContain('the device MINE gave no Uint8Array');
    expect(messageOf(fitted({ decode: () => ({}) }))).toContain('the device MINE decoded no whole chip');
    expect(messageOf(fitted({ encode: (chip) => pls100.fuses.encode(chip, 'complement-first') }))).toContain(
      'check-failed',
    );
  });
});

describeWith(['iverilog', 'jedutil'], 'with the installed product', () => {
  let cwd;
  const at = (name) => join(cwd, name);
  const attempt = (...args) => spawnSync(commandIn(cwd), args, { cwd, encoding: 'utf8' });
  beforeAll(() => {
    cwd = packedProject();
    for (const name of ['ddl/gcd.ddl', 'pla/segments.pla'])
      cpSync(join(root, 'fixtures', name), at(name.split('/')[1]));
  });

  test("the manual's examples run, and outside tools agree with what they give", () => {
    for (const code of blocks('docs/plugins.md', 'js')) file(/^\/\/ (\S+)/.exec(code)[1], code, cwd);
    const env = { ...process.env, PATH: `${at('node_modules/.bin')}${delimiter}${process.env.PATH}` };
    const printed = run('bash', ['-e', '-o', 'pipefail', '-c', blocks('docs/plugins.md', 'sh').join('')], { cwd, env });
    expect(printed).toMatch(/^ +external +network +proved/m);

    const gcd = fixtureDesign('gcd');
    const rows = randomRows(gcd, 60);
    for (const name of ['gcd.v', 'piped.v']) expect(icarus(read(at(name)), gcd, rows)).toEqual(linesOf(gcd, rows));
    expect(JSON.parse(read(at('gcd.parts'))).reduce((sum, [, count]) => sum + count, 0)).toBeGreaterThan(50);

    const xor = designOf('<SY> NANDS: <TE> A, B, Y. <BO> Y = A @ B..');
    const pairs = randomRows(xor, 20);
    expect(icarus(read(at('xor.v')), xor, pairs)).toEqual(linesOf(xor, pairs));
    const { status, stderr } = attempt('check', file('bad.nands', 'Y A B\n  y!\n', cwd), '--plugin', './nands.js');
    expect([status, stderr]).toEqual([1, expect.stringContaining('bad.nands:2:3: error[syntax]')]);

    const table = readDesign(source(read(at('segments.pla')), 'segments.pla'));
    const digits = randomRows(table, 200).filter(
      (row) => Object.values(row).reduce((sum, bit) => 2 * sum + Number(bit), 0) < 10,
    );
    expect(traceOfBoard(boardOf(at('pal'), 'PAL16P8', fromFuses), table, digits)).toEqual(traceOf(table, digits));
  });

  test("the third party's pass limits the fan-out, as a file and as a package, and is named when it is broken", () => {
    const example = join(root, 'examples/third-party-pass');
    cpSync(example, cwd, { recursive: true });
    expect(npm(cwd, 'run', 'build')).toMatch(/^ +limit-fanout +netlist +proved +buffers [1-9]/m);
    const [deck, verilog] = [designOf(read(at('pacer.ddl'))), read(at('out/pacer.v'))];
    const rows = randomRows(deck, 80);
    expect(icarus(verilog, deck, rows)).toEqual(linesOf(deck, rows));
    expect(instancesIn(verilog).length).toBeGreaterThan(20);

    cpSync(example, at('node_modules/decksmith-plugin-fanout'), { recursive: true });
    file('package.json', '{ "type": "module" }', cwd);
    const flags = ['--passes', 'map,limit-fanout:2', '--effort', 'fast'];
    const saved = file(
      'limited.dsir',
      attempt('run', 'pacer.ddl', '--plugin', 'decksmith-plugin-fanout', ...flags).stdout,
      cwd,
    );
    const loads = {};
    const pins = JSON.parse(convert(readDesign(source(read(saved))), 'yosys-json')).modules.PACER.cells;
    for (const { connections, port_directions: directions } of Object.values(pins).filter(
      ({ connections }) => !connections.Q,
    ))
      for (const [pin, [net]] of Object.entries(connections))
        if (directions[pin] === 'input') loads[net] = (loads[net] ?? 0) + 1;
    expect(Math.max(...Object.values(loads))).toBe(2);

    file('broken.js', read(at('fanout.js')).replace("formula.op === 'pin'", "formula.operand?.op === 'pin'"), cwd);
    const { status, stderr } = attempt(
      'run',
      'pacer.ddl',
      '--plugin',
      './broken.js',
      ...flags,
      '--verify-each',
      '-o',
      'broken.v',
    );
    expect([status, stderr, existsSync(at('broken.v'))]).toEqual([
      1,
      expect.stringContaining('the output of the pass limit-fanout'),
      false,
    ]);
  });

  test.each([
    ['absent', undefined, 'neither a file nor an installed package'],
    ['./absent.js', undefined, 'cannot read ./absent.js'],
    ['./torn.js', 'export default {', 'loading the plug-in ./torn.js failed'],
    ['./throws.js', 'throw new Error("no")', 'throws.js:1:7'],
    ['./empty.js', '', 'the default export of ./empty.js is malformed'],
  ])('the plug-in %s is wrong usage', (name, code, expected) => {
    if (code !== undefined) file(name, code, cwd);
    const { status, stderr } = attempt('check', fixture('gcd.ddl'), '--plugin', name);
    expect([status, stderr]).toEqual([2, expect.stringContaining(expected)]);
  });
});
