import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { file, read } from '../../../../test/support/files.ts';
import { describeWith, shared } from '../../../../test/support/needs.ts';
import { expectAsInAbc, networkAt } from './support.ts';

const filesOf = (set) =>
  readdirSync(join(shared, 'benchmarks', set)).map((name) => join(shared, 'benchmarks', set, name));

describeWith(['corpus', 'berkeley-abc'], 'the public benchmarks', () => {
  test("BLIF, without its external don't-cares", () => {
    const cares = (path) => file('care.blif', read(path).replace(/^\.exdc[^]*/m, '.end\n'));
    expectAsInAbc(filesOf('blif').map((path) => [cares(path), networkAt(path)]));
  });

  test('ISCAS-85, and some of EPFL', () => {
    const paths = [
      ...filesOf('iscas85'),
      ...filesOf('epfl').filter((path) => /(ctrl|i2c|max|router)\.aig$/.test(path)),
    ];
    expectAsInAbc(paths.map((path) => [path, networkAt(path)]));
  });

  test('ISCAS-89 reads, and ABC proves the smaller ones', () => {
    // One file of the set may be a web server's error page.
    const pairs = filesOf('iscas89')
      .filter((path) => !read(path).startsWith('<'))
      .map((path) => [path, networkAt(path)]);
    for (const [path, { shell }] of pairs) expect(shell.flops).toHaveLength(read(path).match(/= DFF/g).length);
    // ABC takes their flip-flops to be uninitialized, and warns of the undriven net in s400.
    const small = pairs.filter(([path, { aig }]) => aig.size < 300 && !path.includes('s400'));
    expectAsInAbc(small.map(([path, network]) => [file('zero.bench', read(path).replaceAll('DFF', 'DFF0')), network]));
  });

  test('the deepest computes a hypotenuse', () => {
    const network = networkAt(join(shared, 'benchmarks/epfl/hyp.aig'));
    const scale = 7n ** 19n;
    const values = new Int32Array(network.aig.size);
    // Its ports are listed from bit 0, which makes that the leftmost.
    [20n * scale, 21n * scale].forEach((side, port) =>
      network.shell.inputs[port].bits
        .toReversed()
        .forEach((bit, at) => (values[bit >> 1] = Number((side >> BigInt(at)) & 1n))),
    );
    network.aig.simulate(values);
    const digits = network.shell.outputs[0].bits.map((bit) => (values[bit >> 1] ^ bit) & 1);
    expect(BigInt(`0b${digits.join('')}`)).toBe(29n * scale);
  });
});
