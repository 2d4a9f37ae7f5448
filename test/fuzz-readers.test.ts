import { join } from 'node:path';
import { DiagnosticError, DiagnosticList, fail, SourceFile, UsageError } from '@decksmith/source';
import { buildSync } from 'esbuild';
import { runPool } from '../tools/fuzz/pool/pool.ts';
import { runBatch } from '../tools/fuzz/readers/batch.ts';
import { judge } from '../tools/fuzz/readers/judge.ts';
import { Mutants } from '../tools/fuzz/readers/mutants.ts';
import { sample } from '../tools/fuzz/readers/reader.ts';
import { READERS } from '../tools/fuzz/readers/table.ts';
import { folder } from './support/files.ts';
import { root } from './support/needs.ts';

const COUNT = 25;

test.each(READERS.map((reader) => [reader.name, reader]))('%s reads its seeds and survives mutants', (name, reader) => {
  const seeds = reader.seeds();
  for (const seed of seeds) expect([seed.name, judge(reader, seed, false).isRead]).toEqual([seed.name, true]);
  const mutants = new Mutants({ ...reader, seeds: () => seeds });
  const { faults, digests, read } = runBatch(reader, mutants, { reader: name, first: 1, end: 1 + COUNT, thorough: 4 });
  expect(faults).toEqual([]);
  expect(new Set(digests).size).toBeGreaterThan(0.7 * COUNT);
  expect(read).toBeLessThan(COUNT);
});

describe('the fuzzer', () => {
  test('makes a mutant from its number alone', () => {
    const [one, other] = [new Mutants(READERS[0]), new Mutants(READERS[0])];
    const numbers = Array.from({ length: 50 }, (_, at) => at + 1);
    const backwards = numbers.toReversed().map((number) => other.at(number));
    expect(numbers.map((number) => one.at(number))).toEqual(backwards.reverse());
  });

  const text = new SourceFile('deck', 'ABC');
  const warning = { severity: 'warning', code: 'syntax', message: 'odd', span: text.span(0) };
  const raise = (error) => () => {
    throw error;
  };

  test.each([
    [undefined, () => fail('syntax', text.span(1, 3), 'no good')],
    [undefined, raise(new UsageError('no good'))],
    ['TypeError', () => text.lines.length],
    ['points outside', () => fail('syntax', text.span(1, 4), 'no good')],
    ['points outside', () => ({ diagnostics: [{ ...warning, span: text.span(NaN) }] })],
    ['no error', raise(new DiagnosticError([warning]))],
    ['says NaN', () => fail('limit', text.span(0), `it has ${0 / 0} bits`)],
    ['RangeError', () => ({ onward: [raise(new UsageError('no good')), () => new Array(-1)] })],
  ])('finds the fault %s', (fault, read) =>
    expect(judge({ read }, sample('deck', 'ABC'), true).fault).toEqual(fault && expect.stringContaining(fault)),
  );

  test('names a trial that hangs or fills the memory, and runs the others', async () => {
    const script = join(folder(), 'trials.mjs');
    const contents = `
      import { serveBatches } from './tools/fuzz/pool/serve.ts';
      serveBatches(JSON.parse(process.argv[2]), ({ first, end }, announce) => {
        for (let trial = first; trial < end; trial++) {
          announce(trial);
          for (const kept = trial === 4 && Buffer.alloc(2 ** 27, 1); kept.length || trial === 2; );
        }
        return end - first;
      });`;
    buildSync({
      stdin: { contents, resolveDir: root },
      bundle: true,
      format: 'esm',
      platform: 'node',
      outfile: script,
    });
    let outcome;
    await runPool({ jobs: 1, script, batch: 9, seconds: 0.5, megabytes: 128 }, [{ first: 1, end: 6 }], (_, ...rest) => {
      outcome = rest;
    });
    expect(outcome).toEqual([
      [1, 1, 1],
      [
        { trial: 2, text: expect.stringContaining('hangs') },
        { trial: 4, text: expect.stringContaining('128 MB') },
      ],
    ]);
  });
});

describe('what the fuzzer has found', () => {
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
    ['fmsim', `${HUGE} LABELS L : G [ L ] JMP L ;`, 'the count is 999'],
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
      for (; rounds < 10_000; rounds++)
        diagnostics.attempt(() => diagnostics.error('out-of-range', span, 'no such bit'));
    };
    expect(loop).toThrow(expect.objectContaining({ diagnostics: [expect.objectContaining({ code: 'out-of-range' })] }));
    expect(rounds).toBeLessThan(1000);
  });
});
