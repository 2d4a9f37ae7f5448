import { DiagnosticError, Random } from '@decksmith/source';
import { compareForms } from '../tools/decks/compare-forms.ts';
import { largeDeck } from '../tools/decks/large-deck.ts';
import { mutate } from '../tools/decks/mutate.ts';
import { randomDeck } from '../tools/decks/random-deck.ts';
import { read } from './support/files.ts';
import { fixture } from './support/needs.ts';

const liberty = read(fixture('../lib/sample.lib'));

test.each(Array.from({ length: 30 }, (_, index) => 1 + index))('all forms of random deck %i agree', (seed) => {
  expect(compareForms(randomDeck(seed), seed, liberty)).toEqual([]);
});

test("all forms of the benchmark's deck agree", () => {
  expect(compareForms(largeDeck(40), 1, liberty)).toEqual([]);
});

test('a deck with slips is refused with a diagnostic, or all its forms agree', () => {
  const outcomes = { refused: 0, accepted: 0 };
  for (let seed = 1; seed <= 100; seed++) {
    try {
      expect(compareForms(mutate(randomDeck(seed), new Random(seed)), seed, liberty)).toEqual([]);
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
