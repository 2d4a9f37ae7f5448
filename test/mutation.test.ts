/** A netlist with one changed cell is proved exactly when ABC finds that its behaviour is the same. */
import { netlistAsNetwork } from '@decksmith/logic';
import { load, synthesize, VIEWS, writeNetlist, writerFor } from '@decksmith/pipeline/internal';
import { DiagnosticError, Random, SourceFile } from '@decksmith/source';
import { proveResult } from '../packages/apps/pipeline/src/jobs/synth/proof.ts';
import { corruptCell } from '../tools/decks/corrupt.ts';
import { run } from './support/command.ts';
import { file, folder, read } from './support/files.ts';
import { describeWith, fixture } from './support/needs.ts';
import { verify } from './support/proof.ts';

/** Most of its cells matter for one value of KEY in 2^24, and some only in states that it never has. */
const LOCK = `<SY> LOCK: <TI> P. <TE> KEY(24), OPEN. <RE> TRIES(2).
  <AU> K: P: <ST> SHUT(0): ?*/KEY'9876543? ->HALF; TRIES <- TRIES(2)"^TRIES(1)..
    HALF(1): ?*/KEY'1234567? ->AJAR; ->SHUT.. AJAR(2): OPEN = 1, ->SHUT....`;

describeWith(['berkeley-abc'], 'a changed cell', () => {
  test.each([
    ['a lock', LOCK, { encoding: 'one-hot' }],
    ['gcd', read(fixture('gcd.ddl')), {}],
    ['timer', read(fixture('timer.ddl')), { encoding: 'gray' }],
    ['phases', read(fixture('phases.ddl')), { reset: 'none' }],
  ])('in %s', (_, text, choices) => {
    const options = { ...choices, effort: 'fast', invertedOutputs: false };
    const loaded = load(new SourceFile('deck.ddl', text));
    const result = synthesize(loaded, options);
    const [cwd, random] = [folder(), new Random(1)];
    const deck = file('deck.ddl', text, cwd);
    const write = (name, netlist) =>
      file(name, writeNetlist(writerFor({ format: 'aiger' }, VIEWS.netlist), { netlist, flat: netlist }), cwd);
    write('good.aig', result.flat);
    const mutants = result.flat.instances.map((_, index) => corruptCell(result.flat, index, random));
    const paths = mutants.map((netlist, at) => write(`${at}.aig`, netlist));

    const script = file('judge.abc', paths.map((path) => `dsec good.aig ${path}\n`).join(''), cwd);
    const answers = run('berkeley-abc', ['-f', script], { cwd }).match(/(?<=Networks are )(?:NOT )?equivalent/gi);
    const expected = answers.map((answer) => (answer === 'equivalent' ? 'proved' : 'refuted'));
    expect(expected.filter((verdict) => verdict === 'refuted').length).toBeGreaterThan(mutants.length / 2);
    expect(paths.map((path) => verify(deck, path).verdict)).toEqual(expected);

    const asSynthDoes = (netlist) => {
      try {
        const made = { network: netlistAsNetwork(netlist), facts: result.facts };
        return proveResult(loaded.design, result.parts[0], made, 'netlist', options) ? 'proved' : 'undecided';
      } catch (error) {
        if (error instanceof DiagnosticError && error.diagnostics[0].code === 'check-failed') return 'refuted';
        throw error;
      }
    };
    expect(mutants.map(asSynthDoes)).toEqual(expected);
  });
});
