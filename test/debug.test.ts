/** The debugger, by scripts and on a terminal. */
import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { built, decksmith, succeed } from './support/command.ts';
import { file, folder, lines, read } from './support/files.ts';
import { describeWith, fixture, root } from './support/needs.ts';

const deck = (name) => join(root, 'fixtures', name);
const GCD = [fixture('gcd.ddl'), '--stimulus', file('s.csv', `START,X,Y\n1,36,24\n${'0,0,0\n'.repeat(9)}`)];
const COMPUTER = [fixture('computer.ddl')];

const attempt = (args, script) => decksmith('debug', ...args, '--commands', file('script', script));
/** What it prints, without the decks' folder. */
const debug = (args, script) =>
  lines(succeed('debug', ...args, '--commands', file('script', script)).replaceAll(join(root, 'fixtures/'), ''));
const cycles = (args, script) =>
  debug(args, script)
    .flatMap((line) => /^cycle (\d+)/.exec(line)?.[1] ?? [])
    .map(Number);

test("the manual's session goes as it is printed", () => {
  const session = lines(/^\$ decksmith debug.*\n([^]*?)```/m.exec(read(join(root, 'docs/debug.md')))[1]);
  const typed = session.flatMap((line) => /^\(decksmith\) (.*)/.exec(line)?.[1] ?? []);
  expect(debug([GCD[0]], typed.join('\r\n'))).toEqual(session.filter((line) => !line.startsWith('(')));
});

test('the manual has every command', () => {
  const listed = debug(GCD, 'help').map((line) => line.split(' ')[0]);
  const table = /## Commands[^]*?## Time/.exec(read(join(root, 'docs/debug.md')))[0];
  expect(listed.filter((name) => !new RegExp(`\`${name}[ \`]`).test(table))).toEqual([]);
  expect(debug(GCD, 'help b').join()).toContain('every N');
});

describe('each stop shows the row that sim gives', () => {
  test.each([
    ['ddl', GCD],
    ['ddlp', [deck('ddlp/gcd.ddlp'), ...GCD.slice(1)]],
    ['isps', [deck('isps/gcd.isp'), ...GCD.slice(1)]],
    ['lidex', [deck('lidex/gcd.lidex'), ...GCD.slice(1)]],
    ['cdl', [deck('cdl/gcd.cdl')]],
    ['ahpl', [deck('ahpl/gcd.ahpl')]],
  ])('%s', (_, args) => {
    const rows = lines(succeed('sim', ...args, '--watch', 'A,B,READY')).slice(1);
    const shown = debug(args, 'show A B READY; step\n'.repeat(rows.length)).flatMap(
      (line) => line.split(' = ')[1] ?? [],
    );
    expect(rows.length).toBeGreaterThan(5);
    expect(shown.join()).toBe(rows.join());
  });

  test("a command deck's data and clocks are there before the edge", () => {
    const job = [file('job.ddl', `${read(GCD[0])}$DDLSIM\n<FL> 4.\n<IN> START, X, Y/1, 36, 24.\n<ST> 100.\n`)];
    expect(debug(job, 'break 13; run; show X, P; delete 1; run; run 3').slice(2)).toEqual([
      'cycle 0, in IDLE',
      'X = 36',
      'P = 1',
      "the deck's cards have ended; from here the inputs keep their values",
      expect.stringMatching(/^cycle 50,/),
      expect.stringMatching(/^cycle 53,/),
    ]);
  });
});

// A and B by cycle: 0 0, 36 24, 12 24, 24 12, 12 12, 0 12, 12 0, 12 0. STEP is active from 1 to 6.
test.each([
  ['break STEP', [1, 2, 3, 4]],
  ['break IDLE', [0, 7, 8, 9]],
  ['break step after 4', [5, 6, 10]],
  ['break STEP every 2', [2, 4, 6, 10]],
  ['break STEP after 1 every 3', [4, 10]],
  ['break STEP after 2 once', [3, 10]],
  ['break STEP if A == 12', [2, 4, 6, 10]],
  ['break STEP every 2 if A == 12', [4, 10]],
  ['break if A == 12', [2, 4, 6, 10]],
  ['break A == 12 after 1', [4, 6, 10]],
  ['break READY', [0, 7, 10]],
  ['break gcd.ddl:14 if BORROW', [2, 5, 10]],
  ['watch B', [1, 3, 6, 10]],
  ['watch A[1:4] if B != 24', [3, 4, 10]],
])('%s', (command, expected) => {
  expect(cycles(GCD, `${command}\n${'run\n'.repeat(expected.length)}`)).toEqual(expected);
});

test('breaks are listed and deleted, stop a step, and outlast a reset', () => {
  expect(debug(GCD, 'b STEP after 2; watch X; d 2; step 9; breaks; reset; breaks; run').slice(2)).toEqual([
    ...['break 1: STEP after 2', 'cycle 3, in STEP'],
    ...['BREAK  HITS  AT', '1      3     STEP after 2'],
    'cycle 0, in IDLE',
    ...['BREAK  HITS  AT', '1      0     STEP after 2'],
    ...['break 1: STEP after 2', 'cycle 3, in STEP'],
  ]);
});

test('values are set and displayed, and what is set is no hit', () => {
  const script =
    'watch A; set A = 1, B = 2, START = 0; set A = B, B = A; set B[1:2] = 3; display A, B; step; undisplay a; set STEP = 1; step';
  expect(debug(GCD, script).slice(1)).toEqual([
    ...['A = 2', 'B = 193', 'cycle 1, in IDLE', 'A = 2', 'B = 193'],
    ...['break 1: A changed from 2 to 193', 'cycle 2, in STEP', 'B = 2'],
  ]);
});

test('the radix governs values and addresses, but not bit numbers', () => {
  const script = `radix 8; set M[10:12] = 17 0x10 0t17; show M[10:12], M[12][8]
    radix hex; set M[0A] = 0FF, M[0b] = 0AC, AC = 1; set M[0C] = AC; show M; radix 2; show M[1010][1:3]; radix`;
  expect(debug(COMPUTER, script)).toEqual([
    'M[10] = 017 020 021',
    'M[12][8] = 1',
    'M[0]  = 00 00 00 00 00 00 00 00',
    'M[8]  = 0F 10 FF AC 01 00 00 00',
    'M[10] to M[1F] = 0',
    'M[1010][1:3] = 111',
    'the radix is 2',
  ]);
});

test('an image is loaded from beside its script, and again at a reset', () => {
  const place = folder();
  file('m.bin', Buffer.from([5, 6]), place);
  const setup = file('setup', 'load M m.bin # the program\nset M[2] = 7', place);
  expect(
    debug(COMPUTER, `read "${setup}"; show M[0:2]; reset; show M[0:2]`).filter((line) => /M|words/.test(line)),
  ).toEqual(['2 words loaded', 'M[0] =   5   6   7', 'M[0] =   5   6   0']);
});

test('activity is counted', () => {
  const out = debug(GCD, 'run 7; count; count clear; count states; count labels').map((line) =>
    line.replace(/ +/g, ' '),
  );
  expect(out).toEqual(expect.arrayContaining(['1 IDLE', '6 STEP', '0 STEP', 'the design has no labels']));
  expect(out.filter((line) => line.includes('<-')).map((line) => line.replace(/ \S+:\d+/, ''))).toEqual([
    '1 A <- X',
    '1 B <- Y',
    '2 A"B <- B"A',
    '3 A <- DIFF',
  ]);
  expect(out).toContain('1 0 X');
});

test('where names the lines that are to act', () => {
  expect(debug([deck('cdl/gcd.cdl')], 'where')).toEqual([
    'cycle 0',
    '  cdl/gcd.cdl:7: /READY*START*P/ A=X, B=Y, BUSY=1',
  ]);
  expect(debug([deck('ahpl/gcd.ahpl')], 'break step2; run').at(-1)).toBe('cycle 1, in step2');
});

describe('a process', () => {
  const SUM = [
    file(
      'sum.isp',
      `Sum := BEGIN {US} ** State ** N<3:0>, S<7:0>,
** Code **
add := BEGIN S = S + N END,
main {MAIN} := BEGIN
  REPEAT BEGIN
    N = N + 1 NEXT add() NEXT
    IF N EQL 3 => STOP()
  END
END END`,
    ),
  ];
  const told = (script) => debug(SUM, script).map((line) => line.replace(SUM[0], ''));

  test('goes act by act, with its source line', () => {
    expect(told('break 6; run; act; show N, S').slice(1)).toEqual([
      'break 1: line 6',
      'cycle 0, at :6',
      '    6 |     N = N + 1 NEXT add() NEXT',
      '      |     ^^^^^^^^^',
      'cycle 0, at :6',
      '    6 |     N = N + 1 NEXT add() NEXT',
      '      |                    ^^^^^',
      'N = 1',
      'S = 0',
    ]);
  });

  test('stops once for each visit to a label or a line, and within the cycle of a change', () => {
    expect(cycles(SUM, 'break add; run; run; run')).toEqual([0, 1, 2]);
    expect(cycles(SUM, 'break 6; run; run; run')).toEqual([0, 1, 2]);
    expect(told('watch S after 1; run').slice(1, 3)).toEqual(['break 1: S changed from 1 to 3', 'cycle 1, at :7']);
  });

  test('has its open calls listed, and takes a value between two acts', () => {
    const out = told('break ADD once; run; where; set N = 3; run; show S; step; count labels');
    expect(out.filter((line) => line.startsWith('  in '))).toEqual(['  in ADD, of :3', '  in MAIN, of :4']);
    expect(out.slice(out.indexOf('the design has stopped'))).toEqual([
      ...['the design has stopped', 'cycle 1', 'S = 3', 'the design has stopped', 'cycle 1'],
      ...['ENTRIES  LABEL', '1        ADD', '1        MAIN'],
    ]);
  });
});

test("the runs of a deck's cards follow one another", () => {
  const out = debug([deck('cdl/computer.cdl')], 'run; show PC; run; show PC');
  const finals = lines(succeed('sim', deck('cdl/computer.cdl'), '--watch', 'PC', '--final')).filter((line) =>
    /^\d/.test(line),
  );
  expect(out.filter((line) => !line.startsWith('cycle'))).toEqual([
    "run 1 of 2 in the deck's cards has ended",
    `PC = ${finals[0]}`,
    "the deck's cards have ended; from here the inputs keep their values",
    `PC = ${finals[1]}`,
  ]);
});

test('after a run-time error only a reset goes on', () => {
  const faulty = file('f.ddlp', 'REGISTER A.\nCONTROL\n S: ->T/\n T: IF A THEN ->S ENDIF, ->T/.');
  const { status, out, err } = attempt([faulty, '--set', 'A=1'], 'run; step; reset; set A = 0; step 3');
  const ended = [expect.stringContaining('an error has ended'), expect.stringMatching(/^cycle 2/)];
  expect([status, lines(out)]).toEqual([1, [...ended, ...ended, 'cycle 0, in S', 'cycle 3, in T']]);
  expect(err.match(/error\[/g)).toHaveLength(1);
});

test('a run is bounded, and says so', () => {
  const { status, out } = attempt([GCD[0], '--cycles', '50'], 'run; run 70; quit; step');
  expect(status).toBe(3);
  expect(lines(out)).toEqual([
    expect.stringContaining('no stop within 50 cycles'),
    'cycle 50, in IDLE',
    'cycle 120, in IDLE',
  ]);
});

test.each([
  ['stpe', '2:1: error[bad-command]', 'did you mean step?'],
  ['constructor', '2:1: error[bad-command]', 'no command'],
  ['step 0', '2:6: error[bad-constant]', 'count of 1'],
  ['show AC, PCC', '2:10: error[undeclared]', 'did you mean PC?'],
  ['show AC +', '2:10: error[syntax]', ''],
  ['show M[3:99]', '2:10: error[out-of-range]', 'M[31]'],
  ['set AC = 256', '2:10: error[out-of-range]', '8 bits'],
  ['set AC', '2:5: error[syntax]', 'set A = 5'],
  ['set AC + 1 = 1', '2:5: error[bad-reference]', 'computes it'],
  ['set M[0:2] = 1 2', '2:5: error[argument-count]', '3 values'],
  ['radix 8; set AC = 9', '2:19: error[bad-constant]', 'radix 8'],
  ['radix 16; set AC = FF', '2:20: error[undeclared]', 'write 0FF'],
  ['break AC', '2:7: error[bad-reference]', 'watch AC'],
  ['break 1', '2:7: error[out-of-range]', 'the next line that acts'],
  ['break other.ddl:1', '2:7: error[undeclared]', 'computer.ddl'],
  ['watch AC every', '2:15: error[bad-constant]', ''],
  ['delete 1', '2:8: error[undeclared]', 'no break 1'],
  ['load AC script', '2:1: error[bad-command]', 'not a memory'],
  ['read nothing', '2:1: error[bad-command]', 'no such file'],
  ['read script', '2:6: error[limit]', 'nested'],
])('a script ends at %s', (command, place, text) => {
  const { status, out, err } = attempt(COMPUTER, `# first\n${command}\necho too far`);
  expect([status, out]).toEqual([2, '']);
  expect(err).toContain(`script:${place}`);
  expect(err).toContain(text);
});

test('a pipe is a script', () => {
  const { status, stdout, stderr } = spawnSync(process.execPath, [built, 'debug', ...GCD], {
    input: 'step\nstop',
    encoding: 'utf8',
  });
  expect([status, stdout, stderr.split(' ')[0]]).toEqual([2, 'cycle 1, in STEP\n', '<stdin>:2:1:']);
});

describeWith(['script'], 'on a terminal', () => {
  test('there is history, an error ends nothing, and Ctrl-C returns to the prompt', async () => {
    const child = spawn('script', ['-qec', `exec '${process.execPath}' '${built}' debug '${GCD[0]}'`, '/dev/null'], {
      env: { ...process.env, TERM: 'xterm' },
    });
    const dialogue = [
      ['(decksmith)', 'stpe\r'],
      ['did you mean', 'ste\t'],
      ['p', ' 2\r'],
      ['cycle 2,', '\r'],
      ['cycle 4,', '\x1b[A\r'],
      ['cycle 6,', 'echo START; run 999999999999; echo never\r'],
      ['START\r', '\x03'],
      ['interrupted', '\x04'],
    ];
    let [all, seen] = ['', 0];
    child.stdout.on('data', (text) => {
      all += text;
      if (!dialogue.length || !all.includes(dialogue[0][0], seen)) return;
      seen = all.length;
      child.stdin.write(dialogue.shift()[1]);
    });
    const timer = setTimeout(() => child.kill('SIGKILL'), 50_000);
    const status = await new Promise((resolve) => child.on('close', resolve));
    clearTimeout(timer);
    expect([status, dialogue]).toEqual([0, []]);
    expect(all).not.toMatch(/^never/m);
  }, 60_000);
});
