import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, linkSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { built, decksmith, succeed } from './support/command.ts';
import { file, folder, read } from './support/files.ts';
import { fixture, root } from './support/needs.ts';

const COUNTER = read(fixture('counter.ddl'));
const ENDLESS = ['--cycles', '1000000000', '--set', 'STEP=1'];
const contentsOf = (place) => readdirSync(place, { recursive: true }).sort();
const shell = (script, cwd) =>
  spawnSync('bash', ['-c', script, 'bash', process.execPath, built], { cwd, encoding: 'utf8' });

function project() {
  const place = folder();
  return { place, deck: file('counter.ddl', COUNTER, place), at: (name) => `${place}/${name}` };
}

describe('a file is whole or absent', () => {
  test.each(['SIGINT', 'SIGTERM', 'SIGKILL'])('when %s ends a run that streams it', async (signal) => {
    const { place, deck, at } = project();
    const former = file('run.vcd', 'former', place);
    const vcd = signal === 'SIGINT' ? former : at('new/run.vcd');
    const child = spawn(process.execPath, [built, 'sim', deck, ...ENDLESS, '--vcd', vcd]);
    await once(child.stdout, 'data');
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual([null, signal]);
    expect([contentsOf(place), read(former)]).toEqual([['counter.ddl', 'run.vcd'], 'former']);
  });

  test('when a signal comes while the files are put in place', () => {
    const { place } = project();
    const hook = `const fs = require('fs'), { renameSync } = fs;
      fs.renameSync = (...paths) => (process.kill(process.pid, 'SIGTERM'), renameSync(...paths));`;
    const args = ['-r', file('hook.cjs', hook), built, 'convert', 'counter.ddl', '-o', 'a.v', '-o', 'b.v'];
    expect(spawnSync(process.execPath, args, { cwd: place }).signal).toBe('SIGTERM');
    expect(contentsOf(place)).toEqual(['a.v', 'b.v', 'counter.ddl']);
  });

  test.each([
    `sim counter.ddl ${ENDLESS.join(' ')} --final --vcd new/run.vcd`,
    'convert counter.ddl -o new/small.v -o new/large.dsir --depfile new/deps',
  ])('when the disk takes no more of %s', (job) => {
    const { place } = project();
    const { status, stderr } = shell(`ulimit -f 1; "$@" ${job}`, place);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^decksmith: error: cannot write new.* larger .*\n$/)]);
    expect(contentsOf(place)).toEqual(['counter.ddl']);
  });

  test.each([`--vcd run.vcd --depfile deps`, '--final --vcd /dev/stdout'])(
    'when a pipe closes on sim %s',
    (options) => {
      const { place } = project();
      const ended = shell(`set -o pipefail; "$@" sim counter.ddl ${ENDLESS.join(' ')} ${options} | head -1`, place);
      expect([ended.status, ended.stderr, contentsOf(place)]).toEqual([0, '', ['counter.ddl']]);
    },
  );

  test('a waveform of many blocks is the same in a file as in a pipe', () => {
    const { place } = project();
    const job = '"$@" sim counter.ddl --cycles 500000 --set STEP=1 --final --vcd';
    expect(shell(`${job} run.vcd && ${job} /dev/fd/3 3>&1 >/dev/null | cmp - run.vcd`, place).status).toBe(0);
    expect(statSync(join(place, 'run.vcd')).size).toBeGreaterThan(1 << 23);
  });
});

describe('several files go in together', () => {
  test('or the former ones stay, where the last cannot be put in place', () => {
    const { place, deck, at } = project();
    const former = file('a.v', 'former', place);
    const outputs = ['a.v', 'b.v', 'new/c.v/d.v', 'new/c.v'].flatMap((name) => ['-o', at(name)]);
    expect(decksmith('convert', deck, ...outputs)).toMatchObject({ status: 2, err: expect.stringContaining('folder') });
    expect([contentsOf(place), read(former)]).toEqual([['a.v', 'counter.ddl'], 'former']);
  });

  (existsSync('/dev/full') ? test : test.skip)('or none does, where a device is full', () => {
    const { place, deck, at } = project();
    const { status, err } = decksmith('convert', deck, '-o', at('a.v'), '--depfile', '/dev/full');
    expect([status, err, contentsOf(place)]).toEqual([2, expect.stringContaining('disk is full'), ['counter.ddl']]);
  });

  test('and two names of one place are refused', () => {
    const { place, deck, at } = project();
    symlinkSync(place, at('link'));
    expect(decksmith('convert', deck, '-o', at('a.v'), '-o', at('link/a.v')).err).toContain('as an output twice');
  });
});

test('a result that fails its check is not written', async () => {
  const { place, deck, at } = project();
  const breaker = `export default { name: 'breaker', passes: [{ name: 'break', from: 'network', to: 'network',
    run: (network) => ({ output: { ...network, shell: { ...network.shell,
      outputs: network.shell.outputs.map((port) => ({ ...port, bits: port.bits.map((bit) => bit ^ 1) })) } } }) }] };`;
  const job = ['synth', deck, '--plugin', file('breaker.mjs', breaker), '--passes', 'break', '--effort', 'fast'];
  const { status, stderr } = spawnSync(process.execPath, [built, ...job, '-o', at('new/a.v'), '--depfile', at('deps')]);
  expect([status, `${stderr}`, contentsOf(place)]).toEqual([1, expect.stringContaining('check'), ['counter.ddl']]);
});

describe('an input is not overwritten', () => {
  const refusal = { status: 2, err: expect.stringContaining('is not overwritten') };

  test.each(['./counter.ddl', 'absent/../counter.ddl', 'soft.ddl', 'hard.ddl', 'up/counter.ddl', 'absent/../soft.ddl'])(
    'as %s',
    (spelling) => {
      const { place, deck, at } = project();
      symlinkSync(deck, at('soft.ddl'));
      linkSync(deck, at('hard.ddl'));
      symlinkSync(place, at('up'));
      for (const option of ['-o', '--depfile', '--diagnostics-file'])
        expect(decksmith('convert', deck, '-o', at('a.v'), option, at(spelling))).toMatchObject(refusal);
      expect(read(deck)).toBe(COUNTER);
    },
  );

  test.each([
    ['ddl/counter.ddl', 'a.vcd', 'sim', '--cycles', '1', '--vcd'],
    ['ddl/counter.ddl', 'a.v', 'optimize', '-o'],
    ['ddl/counter.ddl', 'a.v', 'synth', '--effort', 'fast', '--testbench'],
    ['ddl/counter.ddl', 'a.dsir', 'run', '-o'],
    ['ddl/counter.ddl', 'a.html', 'report', '-o'],
    ['ddl/counter.ddl', 'a.csv', 'prove', '--never', 'FULL', '-o'],
    ['ddl/counter.ddl', 'wiring.csv', 'pla', '--effort', 'fast', '--out-dir'],
    ['ddl/counter.ddl', 'deps', 'types', '--depfile'],
    ['ddl/gcd.ddl', 'a.svg', 'draw', '--view', 'states', '-o'],
    ['pla/segments.pla', 'a.pla', 'minimize', '-o'],
    ['fmsim/gcd.fmsim', 'a.hex', 'rom', '-o'],
  ])('%s, through the link %s, by %s', (name, link, command, ...options) => {
    const [place, text] = [folder(), read(join(root, 'fixtures', name))];
    const input = file(name, text, place);
    symlinkSync(input, join(place, link));
    const before = contentsOf(place);
    expect(decksmith(command, input, ...options, command === 'pla' ? place : join(place, link))).toMatchObject(refusal);
    expect([contentsOf(place), read(input)]).toEqual([before, text]);
  });

  test('if it is an include, a module library or a cell library', () => {
    const copy = (name, place) => file(name.split('/').at(-1), read(join(root, 'fixtures', name)), place);
    for (const [deck, other] of [
      ['isps/wren.isp', 'isps/wren-codes.isp'],
      ['ddl/modules.ddl', 'ddl/library/stepper.ddl'],
    ]) {
      const place = folder();
      expect(decksmith('convert', copy(deck, place), '--to', 'saved', '-o', copy(other, place))).toMatchObject(refusal);
    }
    const library = copy('lib/sample.lib', folder());
    expect(decksmith('synth', project().deck, '--lib', library, '--to', 'blif', '-o', library)).toMatchObject(refusal);
  });

  test('if it is a plug-in', () => {
    const plugin = file('plugin.mjs', "export default { name: 'empty' };");
    const args = [built, 'convert', project().deck, '--plugin', plugin, '--to', 'saved', '-o', plugin];
    expect(`${spawnSync(process.execPath, args).stderr}`).toContain('is not overwritten');
  });

  test('by the diagnostics of a run that ends before it is read', () => {
    const { deck, at } = project();
    symlinkSync(deck, at('log'));
    expect(decksmith('check', deck, '--no-such-option', '--diagnostics-file', at('log'))).toMatchObject(refusal);
  });
});

describe("a link that leaves the deck's folder", () => {
  test.each([
    ['ddl/modules.ddl', 'ddl/library/stepper.ddl'],
    ['isps/wren.isp', 'isps/wren-codes.isp'],
  ])('is followed from %s only to the module path', (deckName, partName) => {
    const place = folder();
    const name = partName.split('/').at(-1);
    const deck = file(deckName, read(join(root, 'fixtures', deckName)), place);
    mkdirSync(join(place, 'other'));
    symlinkSync(file('other/part', read(join(root, 'fixtures', partName)), place), join(deck, '..', name));
    expect(decksmith('translate', deck).status).toBe(1);
    succeed('translate', deck, '--module-path', join(place, 'other'));
  });
});
