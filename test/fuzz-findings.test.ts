/** The kinds of fault that the fuzzer of readers has found. */
import { DiagnosticList, SourceFile } from '@decksmith/source';
import { sample } from '../tools/fuzz/readers/reader.ts';
import { READERS } from '../tools/fuzz/readers/table.ts';

const HUGE = '9'.repeat(400);

function refusalBy(reader, text) {
  try {
    READERS.find(({ name }) => name === reader).read(sample('deck', text), false);
  } catch (error) {
    return error.message;
  }
}

test.each([
  ['ddlp', `TERMINAL Y = ${HUGE}B1. CONTROL S: ->S/.`, 'too great a length'],
  ['readmemh', `@${HUGE} 1`, 'beyond any memory'],
  ['fmsim', `${HUGE} LABELS L : G [ L ] ;`, 'the count is 999'],
  ['yosys-json', '{"modules":{"t":{"ports":{"y":{"direction":"output","bits":[1E400]}}}}}', 'whole numbers'],
  ['configuration', '{"version":1E400,"decks":[],"pipelines":{}}', 'version is not valid'],
  ['saved', '{"format":"decksmith","version":1,"form":1E400}', 'a number that is too large'],
])('%s does not call a huge number infinite', (reader, text, words) =>
  expect(refusalBy(reader, text)).toContain(words),
);

test('a saved file with no form is told so', () =>
  expect(refusalBy('saved', '{"format":"decksmith","version":1}')).toContain('"form" is missing'));

test('an error that a loop repeats ends the run early, and is reported once', () => {
  const [diagnostics, span] = [new DiagnosticList(), new SourceFile('deck', '').span(0)];
  let rounds = 0;
  const loop = () => {
    for (; rounds < 10_000; rounds++) diagnostics.attempt(() => diagnostics.error('out-of-range', span, 'no such bit'));
  };
  expect(loop).toThrow(expect.objectContaining({ diagnostics: [expect.objectContaining({ code: 'out-of-range' })] }));
  expect(rounds).toBeLessThan(1000);
});
