/** Command decks, as docs/ddlsim.md has them. */
import { simulate } from '@decksmith/pipeline';
import { decksmith, succeed } from './support/command.ts';
import { designOf, refusal, source } from './support/decks.ts';
import { file, lines } from './support/files.ts';
import { expectAtMark, unmarked } from './support/marks.ts';

/** N counts, R samples IN, and M keeps the samples. */
const DECK = `<SY> S: <TI> P. <TE> IN(4), FULL, LATE. <RE> N(2), R(4). <ME> M(4:4). <DE> D. <EL> BOX(FROM(4): TO(4)).
  <BO> FULL = */N, D = FULL, LATE = D, TO = ^FROM.
  <AU> K: P: N <- (N(1)@N(2))"(^N(2)), R <- IN, M(N) <- IN.
<ENDSY>`;

const sim = (commands, ...options) => ['sim', file('s.ddl', DECK), '--commands', file('s.sim', commands), ...options];
const rowsOf = (commands, ...options) => lines(succeed(...sim(commands, '--format', 'csv', ...options))).join(' ');

test.each([
  ['a periodic output and a timed stop', '<OU> 4,2/N/ <ST> 11', 'TIME,N 2,1 6,3 10,1'],
  ['a timed output', '<OU> 5/N/ <ST> 9', 'TIME,N 5,2'],
  ['a triggered output and stop', '<OU> N(2)/N/ <ST> LATE', 'TIME,N 2,1 6,3'],
  ['a trigger that is 1 at the start', '<OU> ^FULL/N/ <ST> 9', 'TIME,N 0,0 8,0'],
  ['outputs that fire apart', '<OU> 2,0/N/, FULL/R,N(1)/ <ST> 6', 'TIME,N,R,N(1) 0,0,, 2,1,, 4,2,, 6,3,0,1'],
  ['starting values', '<IN> N,IN,M(1)/2,7,5/ <OU> 2,0/N,R,M(1)/ <ST> 2', 'TIME,N,R,M(1) 0,2,0,5 2,3,7,5'],
  ['a read, which ends the run', '<RE> 2,0/IN/3,4/ <OU> 2,0/IN,R/', 'TIME,IN,R 0,0,0 2,3,3 4,4,4'],
  ['a read of two facilities', '<RE> 2,0/IN,N/1,3,2,3/ <OU> 2,2/R,N/', 'TIME,R,N 2,1,0 4,2,0'],
  ['a load, which starts over', '<LO> 2,0/IN/3,4/ <OU> 2,2/R/ <ST> 6', 'TIME,R 2,3 4,4 6,3'],
  ['a timed load of a memory', '<LO> 0/M(1:3)/2*7,-1/ <OU> 1/M/ <ST> 1', 'TIME,M(0),M(1),M(2),M(3) 1,0,7,7,15'],
  ["an element's outputs", '<RE> 2,0/FROM/1,2/ <OU> 2,1/TO/', 'TIME,TO 1,14 3,13'],
  ['a list', '<LI> ALL/N,R/ <IN> ALL/1,2/ <OU> 0/ALL/ <ST> 0', 'TIME,N,R 0,1,2'],
  ['a named trigger', '<TR> T/N(1)*^N(2)/ <OU> T/N/ <ST> 12', 'TIME,N 4,2 12,2'],
  ['a delayed trigger', '<TR> T/FULL/ <DE> T/3/ <OU> T/N/ <ST> 10', 'TIME,N 9,0'],
  ['a longer delay', '<DE> D/6/ <OU> LATE/N/ <ST> 14', 'TIME,N 12,2'],
  ['a slower clock', '<CL> P/10,3/ <OU> P/N/, ^P/N/ <ST> 20', 'TIME,N,N 0,,0 7,0, 10,,1 17,1, 20,,2'],
  ['a clock that starts late', '<CL> P/4,1,5/ <OU> N(2)/N/ <ST> 17', 'TIME,N 9,1 17,3'],
  ["a clock of the command deck's own", '<CL> SLOW/6,1/ <OU> SLOW/N/ <ST> 12', 'TIME,N 5,2 11,1'],
  ['binary data', '<FL> 2. <IN> R/101/ <OU> 0/R/ <ST> 0', 'TIME,R 0,5'],
  ['octal data', '<FL> 3. <IN> R/12/ <OU> 0/R/ <ST> 0', 'TIME,R 0,10'],
  ['decimal data', '<FL> 4. <IN> R/12/ <OU> 0/R/ <ST> 0', 'TIME,R 0,12'],
  ['hexadecimal data', '<FL> 5. <IN> R/E/ <OU> 0/R/ <ST> 0', 'TIME,R 0,14'],
  ['a constant as data', '<IN> R/13D4/ <OU> 0/R/ <ST> 0', 'TIME,R 0,13'],
  ['a dump', '<IN> IN/6/ <DU> 4/M(1:2)/ <ST> 4', 'TIME  TIME,MEMORY,ADDRESS,VALUE 4,M,1,6 4,M,2,0'],
  ['two runs', '<IN> N/1/ <OU> 2/N/ <ST> 2 <SI> <IN> N/2/ <SI>', 'TIME,N 2,2  TIME,N 2,3'],
])('%s', (_, commands, expected) => {
  expect(rowsOf(commands)).toBe(expected);
});

test.each([
  ['', '16'],
  ['<FL> 6.', '1110'],
  ['<FL> 7.', '16'],
  ['<FL> 8.', '14'],
  ['<FL> 9.', 'E'],
])('a table under "%s" shows 14 as %s', (flag, text) => {
  expect(lines(succeed(...sim(`${flag} <IN> R/14D4/ <OU> 0/R/ <ST> 0`)))[1].trim()).toMatch(RegExp(`^0 +${text}$`));
});

test('--watch, --cycles and --final replace what the command deck says', () => {
  expect(rowsOf('<OU> 2,0/R/', '--watch', 'N', '--cycles', '2')).toBe('TIME,N 0,0 2,1 4,2');
  expect(rowsOf('<OU> 2,0/N/ <ST> 6', '--final')).toBe('N 3');
});

test('a run with no end is refused, and one whose stop never comes is undecided', () => {
  expect(decksmith(...sim('<OU> FULL/N/'))).toMatchObject({ status: 2, err: expect.stringContaining('ends the run') });
  const { status, err } = decksmith(...sim('<OU> 0/N/ <ST> FULL*^FULL'));
  expect([status, err]).toEqual([3, expect.stringContaining('error[endless-run]')]);
});

const run = (commands) => simulate(designOf(DECK), { commands: source(unmarked(commands), 's.sim'), cycles: 1 });

test.each([
  ['syntax', '§'],
  ['syntax', '<RE> 2,0/IN§'],
  ['syntax', '<OU> §0,0/N/'],
  ['syntax', '<OU> §1,2,3/N/'],
  ['unknown-declaration', '§<PRINT> N'],
  ['undeclared', '<OU> 0/§NOTHING/'],
  ['duplicate-name', '<TR> §FULL/N(1)/'],
  ['width-mismatch', '<OU> §N/N/'],
  ['argument-count', '<IN> N,R/§1/'],
  ['bad-constant', '<IN> R/§9/'],
  ['out-of-range', '<IN> N/§4/'],
  ['out-of-range', '<DU> 0/§M(0:4)/'],
  ['bad-target', '<IN> §FULL/1/'],
  ['bad-reference', '<DU> 0/§N/'],
  ['bad-reference', '<DE> §N/2/'],
  ['timing', '<CL> P/§4,4/'],
  ['timing', '<DE> D/§3/'],
])('error %s in "%s"', (code, commands) => {
  expectAtMark(
    refusal(() => run(commands)),
    commands,
    code,
  );
});

test.each([
  ['octal-data', '<IN> R/§12/'],
  ['ignored-flag', '<FL> §1.'],
])('warning %s', (code, commands) => {
  expectAtMark(run(commands)[0].warnings, commands, code);
});
