/** Lists of passes, ours and others', and the check of each. */
import { convert, optimize, readDesign, runPasses, synthesize, verify } from '@decksmith/pipeline';
import { Random } from '@decksmith/source';
import { Aig, connect, constant, equal, gate, mapShell, ref } from '../packages/apps/pipeline/src/plugin.ts';
import { decksmith, succeed } from './support/command.ts';
import { designOf, fixtureDesign, linesOf, messageOf, randomRows, source } from './support/decks.ts';
import { file, folder, read } from './support/files.ts';
import { icarus } from './support/icarus.ts';
import { describeWith, fixture } from './support/needs.ts';

const FAST = { effort: 'fast' };
const GCD = fixture('gcd.ddl');
const gcd = fixtureDesign('gcd');
const pass = (name, from, change) => ({ name, from, run: (input, options) => ({ output: change(input, options) }) });
const names = ({ passes }) => passes.map(({ name }) => name).join();

const withFirstOutputHigh = ({ bodies, outputs: [{ value, span }] }) =>
  bodies.with(0, [...bodies[0], connect(value, constant(1n, 1), span)]);
const flipShell = (shell) => ({
  ...shell,
  outputs: shell.outputs.map((port, at) => (at ? port : { ...port, bits: port.bits.map((bit) => bit ^ 1) })),
});
const BREAKS = {
  design: (design) => ({ ...design, bodies: withFirstOutputHigh(design) }),
  equations: (equations) => ({ ...equations, transfers: equations.transfers.slice(1) }),
  network: (network) => ({ ...network, shell: flipShell(network.shell) }),
  netlist: (netlist) => {
    const other = ({ cell }) =>
      netlist.library.cells.find((one) => one.inputs.length === cell.inputs.length && one !== cell);
    return { ...netlist, instances: netlist.instances.map((one) => ({ ...one, cell: other(one) ?? one.cell })) };
  },
};

/** Holds the complement of every bit of storage, under other names. */
function complemented({ shell, aig: old }) {
  const aig = new Aig();
  const images = [0];
  const states = new Set(shell.flops.map(({ output }) => output >> 1));
  const image = (literal) => images[literal >> 1] ^ (literal & 1);
  for (let node = 1; node < old.size; node++)
    images[node] = old.isAnd(node)
      ? aig.and(image(old.left[node]), image(old.right[node]))
      : aig.addInput() ^ +states.has(node);
  const mapped = mapShell(shell, image, image);
  const flops = mapped.flops.map((flop) => ({
    ...flop,
    register: { ...flop.register, name: `not_${flop.register.name}` },
    ...{ output: flop.output ^ 1, next: flop.next ^ 1, initial: !flop.initial },
  }));
  return { aig, shell: { ...mapped, flops }, labels: new Map() };
}

describe('our passes', () => {
  test('those that lead from form to form are put in', () => {
    const result = runPasses(gcd, ['recode:one-hot', 'optimize', 'map'], { ...FAST, verifyEach: true });
    expect(result.passes.map(({ name, to, check }) => `${name} ${to} ${check}`)).toEqual([
      'recode design proved',
      'translate equations simulated',
      'bitblast network simulated',
      'optimize network proved',
      'map netlist proved',
    ]);
    expect([result.form, result.check, result.passes[0].stats]).toEqual(['netlist', 'proved', { registers: 1 }]);
  });

  test.each([1, 2, 3, 4, 5, 6])('a random list gives the same in one run and stage by stage, seed %i', (seed) => {
    const random = new Random(seed);
    const design = fixtureDesign(random.pick(['gcd', 'computer', 'phases', 'averager']));
    const list = [
      ...(random.chance(0.5) ? [`recode:${random.pick(['binary', 'gray', 'one-hot'])}`] : []),
      random.pick(['translate', 'minimize']),
      ...['share', 'bitblast', 'reduce-registers', 'optimize'].filter(() => random.chance(0.6)),
      'map',
    ];
    const options = { ...FAST, check: false };
    const staged = list.reduce(
      (input, name) => readDesign(source(runPasses(input, [name], options).write('saved'), 'x')),
      design,
    );
    const whole = runPasses(design, list, FAST);
    expect(whole.check).toBe('proved');
    expect(convert(staged, 'verilog')).toBe(whole.write('verilog'));
  });

  test.each(['isps/gcd.isp', 'ddlp/gcd.ddlp', 'netlists/tally.blif', 'kiss/turnstile.kiss2'])('take %s', (name) => {
    const design = readDesign(source(read(fixture(`../${name}`)), name));
    expect(runPasses(design, ['map'], { ...FAST, verifyEach: true }).check).toBe('proved');
  });

  test('checking each changes nothing in what synth and optimize give', () => {
    const design = fixtureDesign('computer');
    for (const job of [synthesize, optimize]) {
      const [plain, checked] = [false, true].map((verifyEach) =>
        job(design, { ...FAST, encoding: 'gray', verifyEach }),
      );
      expect(checked.write('verilog')).toBe(plain.write('verilog'));
      expect(names(checked)).toMatch(/^recode,translate,(share,)?bitblast,reduce-registers,(map|optimize)$/);
      expect(plain).not.toHaveProperty('passes');
    }
  });

  test.each([
    [['mpa'], 'there is no pass mpa; did you mean map?'],
    [['map', 'translate'], 'list the passes in the order of their forms'],
    [['map:fast'], 'takes no argument'],
    [['recode'], 'recode:one-hot'],
    [[{ name: 'x', from: 'netlist', to: 'design', run() {} }], 'cannot lead to an earlier form'],
    ['map', 'as a list'],
  ])('%j is refused', (list, expected) => expect(messageOf(() => runPasses(gcd, list))).toContain(expected));

  test('a job with its own course takes only passes that fit into it', () => {
    expect(messageOf(() => synthesize(gcd, { passes: ['translate'] }))).toContain('changes the form');
    expect(messageOf(() => optimize(gcd, { passes: [pass('x', 'netlist', (x) => x)] }))).toContain(
      'does not occur here',
    );
  });
});

describe("others' passes", () => {
  test.each(Object.keys(BREAKS))('one that breaks the form %s is named, with --verify-each or without', (form) => {
    const passes = [pass('harmless', form, (x) => x), pass('culprit', form, BREAKS[form])];
    for (const job of [
      () => runPasses(gcd, [...passes, ...(form === 'netlist' ? [] : ['map'])], FAST),
      () => synthesize(gcd, { ...FAST, passes }),
      () => synthesize(gcd, { ...FAST, passes, verifyEach: true, check: false }),
    ])
      expect(messageOf(job)).toMatch(
        /^deck.ddl:\d+:\d+: error\[check-failed\]: in cycle \d+, \w+ should be \d+ but is \d+ in the output of the pass culprit\n/,
      );
  });

  test('two faults that cancel show only when each pass is checked', () => {
    const passes = [pass('first', 'network', BREAKS.network), pass('second', 'network', BREAKS.network)];
    expect(runPasses(gcd, passes).check).toBe('proved');
    expect(messageOf(() => runPasses(gcd, passes, { verifyEach: true }))).toContain('the pass first');
  });

  test('a fault that one input in 2^32 shows is found by the proof', () => {
    const design = designOf('<SY> S: <TE> X(32), A, Y. <BO> Y = A..');
    const rare = pass('rare', 'equations', (equations) => ({
      ...equations,
      terminals: equations.terminals.map(({ target, source }) => ({
        target,
        source: gate('xor', [source, equal(ref(0, 32), constant(0x9e3779b9n, 32))]),
      })),
    }));
    expect(messageOf(() => runPasses(design, [rare]))).toMatch(
      /a proof found that the output of the pass rare can differ[^]*fault is in that pass/,
    );
  });

  test('one that changes its input in place is checked against the input as it was, and spoils nothing', () => {
    const vandal = pass('vandal', 'design', (design) => Object.assign(design, { bodies: withFirstOutputHigh(design) }));
    const before = convert(gcd, 'saved');
    expect(messageOf(() => runPasses(gcd, [vandal]))).toContain('the pass vandal');
    runPasses(gcd, []).data.bodies.length = 0;
    expect(convert(gcd, 'saved')).toBe(before);
  });

  test.each([
    [
      'loses a port',
      (x) => ({ output: { ...x, outputs: x.outputs.slice(1) } }),
      'pass bad lacks the 1-bit output READY',
    ],
    [
      'gives a wrong width',
      (x) => ({ output: { ...x, outputs: [{ ...x.outputs[0], value: constant(0n, 5) }] } }),
      'pass bad is malformed',
    ],
    ['gives another form', () => ({ output: { shell: {} } }), 'pass bad is malformed'],
    ['gives nothing', () => undefined, 'the pass bad gave no output'],
    ['gives a promise', async () => Promise.reject(new Error('late')), 'the pass bad returned a promise'],
    ['throws', (x) => x.nothing.at, 'the pass bad failed: Cannot read'],
    [
      'gives junk for warnings',
      (output) => ({ output, diagnostics: ['oops'] }),
      'the pass bad gave malformed diagnostics',
    ],
  ])('one that %s', (_, run, expected) => {
    expect(messageOf(() => runPasses(gcd, [{ name: 'bad', from: 'equations', run }]))).toContain(expected);
  });

  test('one gets its argument and the options, and its warnings and counts come back', () => {
    const run = (output, { argument, goal }) => ({
      output,
      stats: { seen: output.facilities.length },
      diagnostics: [{ severity: 'warning', code: 'note', message: `${argument} ${goal}`, span: output.blocks[0].span }],
    });
    const plugins = [{ name: 'mine', passes: [{ name: 'look', from: 'design', run }] }];
    const netlist = synthesize(fixtureDesign('gcd', { plugins }), { ...FAST, goal: 'delay', passes: ['look:a:b'] });
    expect(netlist.warnings.map((warning) => `${warning.line} ${warning.message}`)).toEqual(['2 a:b delay']);
    expect(netlist.passes[0].stats.seen).toBeGreaterThan(5);
  });

  test('in a modular synthesis they run on each module', () => {
    const design = fixtureDesign('modules');
    const options = { ...FAST, modular: true };
    const netlist = synthesize(design, {
      ...options,
      passes: Object.keys(BREAKS).map((form) => pass(form, form, (x) => x)),
    });
    expect([netlist.check, verify(design, readDesign(source(netlist.write('verilog'), 'n.v'))).verdict]).toEqual([
      'proved',
      'proved',
    ]);
    expect(netlist.passes.filter(({ name }) => name === 'netlist')).toHaveLength(netlist.modules.length);
    expect(
      messageOf(() => synthesize(design, { ...options, passes: [pass('culprit', 'network', BREAKS.network)] })),
    ).toContain('the pass culprit');
  });

  describeWith(['iverilog'], 'in Icarus', () => {
    test('one may hold the state in other registers', () => {
      const netlist = synthesize(gcd, {
        ...FAST,
        passes: [pass('complement', 'network', complemented)],
        verifyEach: true,
      });
      const rows = randomRows(gcd, 80);
      expect([netlist.check, netlist.write('names')]).toEqual(['proved', expect.stringContaining('not_A')]);
      expect(icarus(netlist.write('verilog'), gcd, rows)).toEqual(linesOf(gcd, rows));
    });
  });
});

describe('saved files', () => {
  const saved = (...args) => {
    const path = `${folder()}/stage.dsir`;
    succeed(...args, '-o', path);
    return path;
  };

  test.each([
    ['convert', []],
    ['run', ['--passes', 'translate']],
    ['optimize', ['--effort', 'fast']],
    ['synth', ['--effort', 'fast', '--modular']],
  ])('what %s saves is read by the other commands, under any name', (command, flags) => {
    const path = file('stage.json', read(saved(command, GCD, ...flags)));
    expect(succeed('check', path)).toBe('');
    expect(succeed('verify', GCD, path)).toMatch(/^Equivalent|proved/i);
    expect(succeed('synth', path, '--effort', 'fast')).toContain('Check: proved');
    expect(succeed('sim', path, '--cycles', '1', '--watch', 'READY')).toBe('READY\n1\n');
  });

  test('a saved deck keeps its commands, its listing and its lines', () => {
    const timer = fixture('timer.ddl');
    const path = saved('convert', timer);
    for (const command of ['sim', 'translate']) expect(succeed(command, path)).toBe(succeed(command, timer));
  });

  test('a saved netlist is written with its cells', () => {
    const flags = ['--effort', 'fast', '--modular'];
    expect(succeed('convert', saved('synth', GCD, ...flags), '--to', 'verilog')).toBe(
      succeed('synth', GCD, ...flags, '--to', 'verilog'),
    );
  });

  test('settings reach saved equations', () => {
    const equations = read(saved('run', GCD, '--passes', 'translate'));
    const changed = runPasses(readDesign(source(equations), { set: { A: 7 }, observe: ['A'] }), ['bitblast']);
    const against = (options) =>
      verify(fixtureDesign('gcd', { ...options, observe: ['A'] }), readDesign(source(changed.write('saved'))));
    expect([against({ set: { A: 7 } }).verdict, against({}).verdict]).toEqual(['proved', 'refuted']);
  });

  test.each([
    [['run', GCD, '--passes', 'translate', '-o', 'x.blif'], 'blif is written from the form network or netlist'],
    [['run', GCD, '--passes', 'bitblast', '--to', 'aiger'], 'is binary'],
    [['synth', GCD, '--to', 'verliog'], 'did you mean verilog?'],
    [['synth', GCD, '--to', 'verilog', '--json'], 'cannot both'],
    [['convert', GCD, '--to', 'saved', '--unroll', '3'], 'before it is unrolled'],
    [['check', GCD, '--from', 'dll'], 'did you mean ddl?'],
  ])('%j is wrong usage', (args, expected) => {
    expect(decksmith(...args)).toEqual({ status: 2, out: '', err: expect.stringContaining(expected) });
  });
});
