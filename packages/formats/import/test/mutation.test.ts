import { readFileSync } from 'node:fs';
import { cadatLibrary } from '@decksmith/format-library';
import { networkAsNetlist, writeAiger, writeYosysJson } from '@decksmith/format-netlist';
import { DiagnosticError, Random, renderDiagnostic, UsageError } from '@decksmith/source';
import { run } from '../../../../test/support/command.ts';
import { describeWith } from '../../../../test/support/needs.ts';
import { netlistFixture, networkAt, networkIn, outputsOf, randomRows } from './support.ts';

const ROUNDS = 150;
const ODD = ['0', '1', '-1', '99999999999', '4097', '__proto__', '', '"x"', '[', ')', '\\', '\n', '\0', '\xff', 'null'];
const library = cadatLibrary();

/** Replaces, drops, repeats or moves a few tokens, or cuts the file short. */
function mutated(tokens, random) {
  const copy = [...tokens];
  for (let count = 1 + random.below(2); count > 0; count--) {
    const [at, other] = [random.below(copy.length), random.below(copy.length)];
    const alike = tokens.filter((token) => /^\w/.test(token) && /^\d/.test(token) === /^\d/.test(copy[at]));
    random.pick([
      () => (copy[at] = random.pick(ODD)),
      () => (copy[at] = random.pick(alike)),
      () => (copy[at] = random.pick(alike)),
      () => copy.splice(at, 1 + random.below(4), ''),
      () => copy.splice(at, 0, ...copy.slice(other, other + random.below(12))),
      () => random.chance(0.2) && copy.splice(at + 1),
    ])();
  }
  return Buffer.from(copy.join(''), 'latin1');
}

/** Each damaged file is refused with a message, or else gives a circuit that runs. */
function expectSurvival(name, contents) {
  const tokens = Buffer.from(contents)
    .toString('latin1')
    .match(/\w+\s*|[^]\s*/g);
  const random = new Random(name.length);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    try {
      const network = networkIn(name, mutated(tokens, random), { library });
      outputsOf(network, randomRows(network.shell, 1));
    } catch (error) {
      if (!(error instanceof DiagnosticError || error instanceof UsageError)) throw error;
      for (const diagnostic of error.diagnostics ?? [])
        expect(renderDiagnostic(diagnostic)).not.toMatch(/undefined|NaN/);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(ROUNDS / 10);
  expect(refused).toBeLessThan(ROUNDS);
}

test.each(['tally.blif', 'majority.bench', 'toggle.aag', 'gates.v'])('%s', (name) =>
  expectSurvival(name, readFileSync(netlistFixture(name))),
);

test('binary AIGER and JSON', () => {
  const network = networkAt(netlistFixture('tally.blif'));
  expectSurvival('a.aig', writeAiger(network, 'binary'));
  expectSurvival('a.json', writeYosysJson(networkAsNetlist(network)));
});

describeWith(['yosys'], "Yosys's word-level cells", () => {
  test.each([
    ['datapath.v', 'prep -auto-top'],
    ['memories.v', 'proc; opt'],
    ['memories.v', 'prep -rdff'],
  ])('%s after %s', (name, script) => {
    const json = run('yosys', ['-q', '-p', `read_verilog ${netlistFixture(name)}; ${script}; write_json`]);
    const withoutRemarks = (key, value) =>
      ['src', 'port_directions'].includes(key) || (value?.hide_name && !value.type) ? undefined : value;
    expectSurvival('a.json', JSON.stringify(JSON.parse(json), withoutRemarks));
  });
});
