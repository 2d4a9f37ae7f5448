import { readDesign, synthesize, toVerilog } from '@decksmith/pipeline';
import { loadedOf, plainDesignOf } from '@decksmith/pipeline/internal';
import { DiagnosticError, Random } from '@decksmith/source';
import { Bench } from '../tools/decks/bench.ts';
import { compareForms } from '../tools/decks/compare-forms.ts';
import { corruptCell, corruptListing, corruptTerm } from '../tools/decks/corrupt.ts';
import { deckOf, LANGUAGE_NAMES } from '../tools/decks/languages/index.ts';
import { largeDeck } from '../tools/decks/large-deck.ts';
import { mutate } from '../tools/decks/mutate.ts';
import { randomDeck } from '../tools/decks/random-deck.ts';
import { source } from './support/decks.ts';
import { read } from './support/files.ts';
import { icarus } from './support/icarus.ts';
import { describeWith, fixture } from './support/needs.ts';

const liberty = read(fixture('../lib/sample.lib'));
const problemsOf = (text, seed, isThorough = false) =>
  compareForms({ language: 'ddl', text }, seed, { liberty, isThorough }).problems;

describe.each(LANGUAGE_NAMES)('random decks in %s', (language) => {
  test('agree in all their forms, and do something', () => {
    const comparisons = [1, 2, 3].map((seed) => compareForms(deckOf(language, seed), seed, { liberty }));
    expect(comparisons.flatMap(({ problems }) => problems)).toEqual([]);
    expect(comparisons.filter(({ gates, outputsChange }) => gates > 0 && outputsChange).length).toBeGreaterThan(1);
  });

  test('show a corrupted listing, netlist and program', () => {
    const random = new Random(1);
    const spoil = {
      listing: corruptListing,
      netlist: (netlist) => netlist.instances.reduce((wrong, _, at) => corruptCell(wrong, at, random), netlist),
      program: (program) =>
        program.arrays.reduce(
          (wrong, { cover }, at) => (cover.size ? corruptTerm(wrong, at, 0, random) : wrong),
          program,
        ),
    };
    // A fault need not reach an output in so short a run.
    const unseen = new Set(Object.keys(spoil));
    for (let seed = 1; seed <= 8 && unseen.size; seed++) {
      for (const problem of compareForms(deckOf(language, seed), seed, { liberty, spoil }).problems)
        unseen.delete(/^the (\w+).* differs in cycle/.exec(problem)?.[1]);
    }
    expect([...unseen]).toEqual([]);
  });
});

describeWith(['iverilog'], 'Icarus runs the RTL and the netlist of a random deck', () => {
  test.each(LANGUAGE_NAMES.filter((language) => language !== 'ddl'))('in %s', (language) => {
    const { text, start } = deckOf(language, 3, 2);
    const design = readDesign(source(text, 'random'), { from: language, set: start });
    const loaded = loadedOf(design);
    const bench = new Bench(loaded.design.processes ? plainDesignOf(loaded) : loaded.design, 1, 40);
    const rows = bench.stimulus.map((row) => Object.fromEntries(bench.inputs.map((name, at) => [name, row[at]])));
    const netlist = synthesize(design, { effort: 'fast', check: false });
    expect(bench.outputsChange).toBe(true);
    for (const verilog of [toVerilog(design), netlist.write('verilog')])
      expect(icarus(verilog, design, rows)).toEqual(bench.expected);
  });
});

test.each([1, 2])('all forms of the large DDL deck %i agree, in every way', (seed) => {
  expect(problemsOf(randomDeck(seed), seed, true)).toEqual([]);
});

test("all forms of the benchmark's deck agree", () => {
  expect(problemsOf(largeDeck(40), 1)).toEqual([]);
});

test('a deck with slips is refused with a diagnostic, or all its forms agree', () => {
  const outcomes = { refused: 0, accepted: 0 };
  for (let seed = 1; seed <= 60; seed++) {
    try {
      expect(problemsOf(mutate(randomDeck(seed, true), new Random(seed)), seed)).toEqual([]);
      outcomes.accepted++;
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      const { code, span } = error.diagnostics.find(({ severity }) => severity === 'error');
      expect([span.file.name, code === 'check-failed']).toEqual(['deck', false]);
      outcomes.refused++;
    }
  }
  expect(Math.min(outcomes.refused, outcomes.accepted)).toBeGreaterThan(0);
});
