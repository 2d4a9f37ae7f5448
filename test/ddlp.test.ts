/** DDL-P decks through every command: the corpus, and the fixtures. */
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readDesign, simulate } from '@decksmith/pipeline';
import { decksmith, succeed } from './support/command.ts';
import { csvOf, randomRows, source } from './support/decks.ts';
import { file, folder, lines, read } from './support/files.ts';
import { icarus } from './support/icarus.ts';
import { describeWith, fixture as ddlFixture, root, shared } from './support/needs.ts';

const corpus = (name) => join(shared, 'corpus/ddlp', name);
const fixture = (name) => join(root, 'fixtures/ddlp', name);
const designOf = (path) => readDesign(source(read(path), basename(path)), { from: 'ddlp' });
const column = (...args) =>
  lines(succeed('sim', ...args))
    .slice(1)
    .join(' ');

function rowsOf(path) {
  const [header, ...rows] = lines(read(path)).map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]])));
}

/** The netlist's rows in Icarus. Its check must be a proof. */
function netlistTrace(path, options, rows, watch?) {
  const netlist = join(folder(), 'netlist.v');
  const summary = succeed('synth', path, ...options, '-o', netlist, '--effort', 'fast', '--json');
  expect(JSON.parse(summary).check).toBe('proved');
  return icarus(read(netlist), designOf(path), rows, { watch });
}

describeWith(['corpus'], 'the corpus', () => {
  const DECKS = ['blackjack1', 'blackjack2', 'blackjack3', 'levels', 'memsum', 'nextstate', 'params', 'timing'];
  function caseOf(name) {
    const [header, ...expected] = lines(read(corpus(`${name}.expected.csv`)));
    const stimulus = corpus(`${name}.stimulus.csv`);
    const isDriven = existsSync(stimulus);
    return {
      ...{ deck: corpus(`${name}.ddlp`), header, expected },
      rows: isDriven ? rowsOf(stimulus) : expected.map(() => ({})),
      length: isDriven ? ['--stimulus', stimulus] : ['--cycles', String(expected.length)],
      load: name === 'memsum' ? ['--load', `MEM=${corpus('memsum.MEM.hex')}`] : [],
    };
  }

  test.each(DECKS)('%s gives its trace', (name) => {
    const { deck, header, expected, length, load } = caseOf(name);
    expect(lines(succeed('sim', deck, ...length, ...load, '--watch', header))).toEqual([header, ...expected]);
  });

  describeWith(['iverilog'], 'in Icarus', () => {
    test.each(DECKS)("%s's netlist gives the same", (name) => {
      const { deck, header, expected, rows, load } = caseOf(name);
      expect(netlistTrace(deck, load, rows, header.split(','))).toEqual(expected);
    });
  });

  test('OUTPUT lists four values in each cycle of params, on standard error', () => {
    const { deck, length } = caseOf('params');
    const expected = rowsOf(corpus('params.outputs.csv')).flatMap((row, cycle) =>
      Object.values(row).map((value) => `cycle ${cycle}: R=${value}`),
    );
    expect(lines(decksmith('sim', deck, ...length).err)).toEqual(expected);
  });

  test('nextstate has the printed states and return stacks', () => {
    const states = [...'PQRSTUVWX'];
    const watch = ['control', 'SSR', 'control_depth', 'control_stack1', 'control_stack2'];
    const [{ rows }] = simulate(designOf(corpus('nextstate.ddlp')), { cycles: 14, watch });
    const shown = rows.map(({ time, values }) => {
      const [state, ssr, depth, ...stack] = values.map(Number);
      const open = stack.slice(0, depth).map((code) => states[code]);
      return [time, states[state], ssr, open.join() || '-'].join('\t');
    });
    expect(shown).toEqual(lines(read(corpus('nextstate.states.tsv'))).slice(1));
  });

  test('each row of operators.tsv has its length and value', () => {
    const table = lines(read(corpus('operators.tsv')))
      .slice(1)
      .map((line) => line.split('\t'));
    // The 1 in front of each value shows its length.
    const terminals = table.map(([expression], at) => `T${at}[32] = (32D1 CON (${expression})) TAIL 32`);
    const deck = file('operators.ddlp', `TERMINAL ${terminals.join(',\n')}. CONTROL S: ->S/.`);
    expect(column(deck, '--cycles', '1')).toBe(
      table.map(([, width, value]) => 2 ** Number(width) + Number(value)).join(),
    );
  });
});

describe('the fixtures', () => {
  const PROGRAM = ['--load', `CORE=${fixture('processor.hex')}`];
  const FIXTURES = [
    ['gcd', []],
    ['fields', []],
    ['sorter', []],
    ['beacon', []],
    ['hanoi', ['--stack-depth', '4']],
    ['processor', PROGRAM],
  ];
  function runOf(name, options) {
    const deck = fixture(`${name}.ddlp`);
    const rows = randomRows(designOf(deck), 80);
    const stimulus = file('stimulus.csv', csvOf(rows));
    const { status, out, err } = decksmith('sim', deck, '--stimulus', stimulus, ...options);
    expect([status, err.replace(/^cycle .*\n/gm, '')]).toEqual([0, '']);
    return { deck, rows, stimulus, trace: lines(out) };
  }

  describeWith(['iverilog'], 'in Icarus', () => {
    test.each(FIXTURES)("%s's netlist and RTL do what the deck does", (name, options) => {
      const { deck, rows, trace } = runOf(name, options);
      const rtl = join(folder(), 'rtl.v');
      succeed('convert', deck, ...options, '-o', rtl);
      expect(netlistTrace(deck, options, rows)).toEqual(trace.slice(1));
      expect(icarus(read(rtl), designOf(deck), rows)).toEqual(trace.slice(1));
    });
  });

  test.each(FIXTURES.slice(0, -1))("%s's listing reads back", (name, options) => {
    const { deck, stimulus, trace } = runOf(name, options);
    const listing = file('listing.ddl', succeed('translate', deck, ...options));
    const { out, err } = decksmith('sim', listing, '--stimulus', stimulus, '--watch', trace[0]);
    expect([lines(out), err]).toEqual([trace, '']);
  });

  test('gcd is the circuit that DDL describes', () => {
    expect(succeed('verify', ddlFixture('gcd.ddl'), fixture('gcd.ddlp'), '--observe', 'READY,A,B')).toMatch(/^Proved/);
  });

  test('sorter gives its items in order, with their weights and times', () => {
    const stimulus = file('items.csv', 'ITEM\n9\n3\n15\n4\n0\n0\n0\n0\n0\n');
    const { out, err } = decksmith('sim', fixture('sorter.ddlp'), '--stimulus', stimulus, '--watch', 'RESULT,TIME');
    expect(lines(out).slice(5)).toEqual(['0,4', '3,2', '4,2', '9,2', '15,2']);
    expect(lines(err).at(-1)).toBe('cycle 8: RESULT=15 WEIGHT=4');
  });

  test('beacon flashes a dot and a dash', () => {
    const lamp = column(fixture('beacon.ddlp'), '--set', 'LETTER=2', '--cycles', '11', '--watch', 'LAMP');
    expect(lamp).toBe('0 0 1 0 0 1 1 1 0 0 0');
  });

  test('hanoi moves three discs, and a stack of three is too small', () => {
    const run = [fixture('hanoi.ddlp'), '--set', 'HEIGHT=3', '--cycles', '30', '--watch', 'MOVED'];
    expect(column(...run).replace(/[0 ]/g, '')).toBe('1213121');
    expect(decksmith('sim', ...run, '--stack-depth', '3')).toMatchObject({ status: 1, err: /return-stack/ });
  });

  test('processor counts a word down', () => {
    const run = [fixture('processor.ddlp'), ...PROGRAM, '--cycles', '30', '--final'];
    expect(column(...run, '--watch', 'ACC,CORE[14],CORE[15]')).toBe('31,0,31');
  });
});

describe('the commands', () => {
  test('check has nothing to say of a good deck, whatever its extension', () => {
    const text = read(fixture('processor.ddlp'));
    const decks = [fixture('sorter.ddlp'), fixture('beacon.ddlp'), fixture('fields.ddlp'), file('deck.txt', text)];
    expect(decksmith('check', ...decks)).toEqual({ status: 0, out: '', err: '' });
    expect(decksmith('check', file('deck.ddl', text), '--from', 'ddlp').status).toBe(0);
  });

  test('pla fits a deck', () => {
    const summary = succeed('pla', fixture('beacon.ddlp'), '--out-dir', folder(), '--effort', 'fast', '--json');
    expect(JSON.parse(summary).check).toBe('proved');
  });

  test('prove knows states, words, and the depth that a stack needs', () => {
    expect(decksmith('prove', fixture('beacon.ddlp'), '--assert', 'DOT -> LAMP').status).toBe(0);
    const program = [fixture('processor.ddlp'), '--load', `CORE=${fixture('processor.hex')}`];
    expect(decksmith('prove', ...program, '--assert', 'CORE[14] != 1').status).toBe(1);
    expect(decksmith('prove', ...program, '--assert', 'CORE[15] == 31').status).toBe(0);
    const statuses = ['3', '4'].map(
      (depth) => decksmith('prove', fixture('hanoi.ddlp'), '--stack-depth', depth).status,
    );
    expect(statuses).toEqual([1, 0]);
  });

  test.each([
    [fixture('gcd.ddlp'), '--top', 'OTHER'],
    [fixture('gcd.ddlp'), '--black-box', 'A'],
    [fixture('gcd.ddlp'), '--stack-depth', '0'],
    [ddlFixture('gcd.ddl'), '--stack-depth', '2'],
  ])('an option that means nothing is refused: %s %s %s', (...args) => {
    expect(decksmith('check', ...args).status).toBe(2);
  });

  test("the reference page's deck counts as it says", () => {
    const [, deck] = /```ddlp\n([^]*?)```/.exec(read(join(root, 'docs/ddlp.md')));
    const run = [file('ticks.ddlp', deck), '--set', 'STEP=5', '--cycles', '9', '--watch', 'COUNT'];
    expect(column(...run)).toBe('0 5 10 15 4 4 4 9 14');
  });
});

test('a listing reads back where a machine can never choose a next state', () => {
  const deck = file(
    'idle.ddlp',
    `REGISTER A. TERMINAL X = INPUT(1,X). OPERATION O = [A <- X].
    CONTROL UP: ->UP/ CONTROL LOW: O, IF 1D0 THEN =>SUB ENDIF, ->LOW/ SUB: O, RETURN/.`,
  );
  const run = (path) => column(path, '--set', 'X=1', '--cycles', '2', '--watch', 'A');
  expect([run(deck), run(file('idle.ddl', succeed('translate', deck, '--pass', '1')))]).toEqual(['0 1', '0 1']);
});
