/** `sim` on CSV stimulus, and the files that it reads and writes. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { simulate } from '@decksmith/pipeline';
import { decksmith, run, succeed } from './support/command.ts';
import { designOf, refusal, source } from './support/decks.ts';
import { file, folder } from './support/files.ts';
import { expectAtMark, unmarked } from './support/marks.ts';

const DECK = `<SY> S: <TI> P. <TE> GO, D(0:3), Y(4). <RE> R(4). <ME> M(3:4).
  <BO> Y = R @ D. <AU> K: P*GO: R <- D, M(0) <- D..`;
const STIMULUS = 'GO,D\n1,5\n0,3\n1,12\n';
const TRACE = 'Y,R\n5,0\n6,5\n9,5\n';
const sim = (...options) => ['sim', file('s.ddl', DECK), ...options];
const withStimulus = (text, ...options) => sim('--stimulus', file('s.csv', text), ...options);

test('a row has the registers before its edge, and the terminals of its inputs', () => {
  expect(succeed(...withStimulus(STIMULUS))).toBe(TRACE);
  expect(succeed(...withStimulus(STIMULUS, '--cycles', '1'))).toBe('Y,R\n5,0\n');
  expect(succeed(...withStimulus(STIMULUS, '--final', '--watch', 'r,R(1:2),M[0]'))).toBe('R,R(1:2),M[0]\n12,3,12\n');
  expect(succeed(...withStimulus(STIMULUS, '--format', 'table'))).toMatch(/^ CYCLE +Y +R\n +0 +5 +0\n +1 +6 +5\n/);
});

test('--set gives inputs and starting values', () => {
  expect(succeed(...sim('--cycles', '2', '--set', 'GO=1', '--set', 'D=0xA', '--set', 'R(4)=1'))).toBe(
    'Y,R\n11,1\n0,10\n',
  );
});

test.each([
  ['other order and case', 'd,go\n5,1\n3,0\n12,1'],
  ['a clock and a comment', '# by cycle\nP,GO,D\n0,1,5\n1,0,3\n0,1,12\n'],
  ['other radixes', 'GO,D\nTRUE,0b101\nFALSE,0o3\n1,0xC\n'],
  ['parts of an input', 'GO,D(0:1),D(2:3)\n1,1,1\n0,0,3\n1,3,0\n'],
  ['a spreadsheet', '\ufeff"GO";"D";\r\n1; 5;\r\n;;\r\n0;"3";\r\n1;12.0;\r\n'],
  ['UTF-16 and tabs', Buffer.from(`\ufeff${STIMULUS.replaceAll(',', '\t')}`, 'utf16le')],
])('stimulus with %s', (_, text) => {
  expect(decksmith(...withStimulus(text))).toEqual({ status: 0, out: TRACE, err: '' });
});

const runOn = (text) => simulate(designOf(DECK), { stimulus: source(unmarked(text)) });

test.each([
  ['syntax', '§'],
  ['syntax', 'GO,D\n1,2,§3'],
  ['syntax', 'GO,D\n1,§"2'],
  ['unknown-column', 'GO,§DATA\n1,2'],
  ['unknown-column', 'GO,D,§R\n1,2,3'],
  ['duplicate-name', 'GO,D,§D(1)\n1,2,1'],
  ['bad-constant', 'GO,D\n1,§-2'],
  ['bad-constant', 'GO,D\n1,§'],
  ['bad-constant', 'GO,D\n1,2\n§#N/A,2'],
  ['syntax', '§GO,D\n'],
  ['out-of-range', 'GO,D\n1,2\n1,§16'],
])('stimulus error %s in %j', (code, text) => {
  expectAtMark(
    refusal(() => runOn(text)),
    text,
    code,
  );
});

test('an input with no column gets a warning', () => {
  expectAtMark(runOn('§GO\n1')[0].warnings, '§GO\n1', 'missing-column');
});

test.each([
  ['syntax', '§// nothing'],
  ['syntax', '1 §0x2'],
  ['syntax', '1 §/* open'],
  ['out-of-range', '§1F'],
  ['out-of-range', '@2 1 §2'],
])('memory image error %s in %j', (code, text) => {
  expectAtMark(
    refusal(() => designOf(DECK, { load: { M: source(unmarked(text)) } })),
    text,
    code,
  );
});

test('conflicting drivers are named once, with both places, and only when their values differ', () => {
  const deck = file('bus.ddl', '<SY> S: <TE> A, B, V(2), BUS(2).\n<BO> ?A? BUS = 1.,\n?B? BUS = V...');
  const on = (rows) => decksmith('sim', deck, '--stimulus', file('s.csv', `A,B,V\n${rows}`));
  expect(on('1,0,2\n0,1,2\n1,1,1')).toEqual({ status: 0, out: 'BUS\n1\n2\n1\n', err: '' });
  const { status, out, err } = on('1,0,2\n1,1,2\n1,1,3');
  expect([status, out]).toEqual([0, 'BUS\n1\n3\n3\n']);
  expect(err.match(/bus.ddl:\d+:\d+.*/g)).toEqual([
    'bus.ddl:3:5: warning[conflicting-drivers]: BUS is given both 1 and 2 in cycle 1, and takes their OR',
    'bus.ddl:2:10: the other source',
  ]);
});

test('an address beyond a memory gets a warning', () => {
  const text = '<SY> S: <TE> A(2), Y. <ME> M(3:1). <BO> §Y = M(A)..';
  const [{ warnings }] = simulate(designOf(unmarked(text)), { stimulus: source('A\n2\n3') });
  expectAtMark(warnings, text, 'stray-address');
});

test('vcd-stream reads the waveform', () => {
  const path = join(folder(), 's.vcd');
  succeed(...withStimulus(STIMULUS, '--vcd', path));
  const reader = createRequire(__filename).resolve('./support/read-vcd.js');
  const changes = JSON.parse(run(process.execPath, [reader, path]));
  expect(changes).toMatchObject({ 'R[1:4]': '0:0 2:5 6:12', GO: '0:1 2:0 4:1', 'Y[1:4]': '0:5 2:6 4:9 6:0' });
  expect(changes.clk).toBe('0:1 1:0 2:1 3:0 4:1 5:0 6:1 7:0');
});
