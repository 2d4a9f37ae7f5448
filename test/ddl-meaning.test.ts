/** Each reading in docs/ddl.md. */
import { synthesize, translate } from '@decksmith/pipeline';
import { designOf, source, traceOf } from './support/decks.ts';

const system = (text) => `<SY> S: ${text}\n<ENDSY>`;
const column = (design, stimulus, name) => traceOf(design, stimulus, [name]).map((row) => row[name]);
const names = (ports) => ports.map(({ name }) => name);

/** Values of Y, cycle by cycle. The netlist is checked against the same deck. */
function valuesOfY(text, stimulus, options = {}) {
  const design = designOf(text, options);
  expect(synthesize(design).check).toBe('proved');
  return column(design, stimulus, 'Y');
}

describe('values', () => {
  test.each([
    ['5', 5],
    ['101B8', 5],
    ['17o8', 15],
    ['0FFH8', 255],
    ['^0', 255],
    ['E', 255],
    ['E*12', 12],
    ['0"A', 0b0110],
    ['A"1', 0b0110_0001],
    ['1"0"A"1"1', 0b10_0110_11],
    ['A(4:1)"A(3)"A(1:3)', 0b0110_1_011],
    ['A(1:2)$4', 0b01_01_01_01],
    ['A(2*2-1)', 255],
    ['?^E? 1; ?E? 2; 3..', 2],
    ['(?^E? 7)', 0],
    ['!A #5 #6 9 #(3+4) 10; 11.', 9],
    ['!A #1 9.', 0],
  ])('Y = %s', (text, value) => {
    const design = designOf(system(`<TE> A(4), E, Y(8). <BO> Y = ${text}.`));
    expect(column(design, [{ A: 0b0110, E: 1 }], 'Y')).toEqual([value]);
  });

  test('a facility of 4,096 bits', () => {
    const text = system('<TE> A, W(4096), Y. <BO> W = A"0D4094"A, Y = @/W(2:4096).');
    expect(valuesOfY(text, [{ A: 0 }, { A: 1 }], { observe: ['Y'] })).toEqual([0, 1]);
  });
});

describe('text', () => {
  test('case does not matter, two letters of a tag count, and names are read whole', () => {
    const text = '<system> s: <terminal> long_name_1, LONG_NAME_2, y. <Boolean> Y = Long_Name_1 * ^long_name_2..';
    expect(valuesOfY(text, [{ LONG_NAME_1: 1, LONG_NAME_2: 0 }])).toEqual([1]);
  });

  test('comments', () => {
    const text = `A title\n<CO> One <TE> more.\n<SY> S: <TE> A, <CO> between items. Y.  after the period, etc. etc.
      <BO> Y = ^A.  a last one\n.`;
    expect(valuesOfY(text, [{ A: 0 }])).toEqual([1]);
  });

  test('both notations mean the same, and a listing keeps the notation', () => {
    const [old, late] = [
      system('<TI> P. <TE> A. <RE> Y(2). <AU> K: P: ?A? Y <- ^Y(2)"A; Y <- 0..'),
      system('<TI> P. <TE> A. <RE> Y(2). <AU> K: P: ]A] Y ← ↑Y(2)[A; Y ← 0..'),
    ];
    const rows = [1, 1, 0, 1].map((A) => ({ A }));
    expect([valuesOfY(old, rows), valuesOfY(late, rows)]).toEqual(Array(2).fill([0, 2, 2, 0]));
    expect(translate(designOf(old), { pass: 1 })).toContain('?A? Y <- ^(Y(2)"A)');
    expect(translate(designOf(late), { pass: 1 })).toContain(']A] Y <- ↑(Y(2)[A)');
  });

  test('declarations need no system around them', () => {
    const design = designOf('<TI> P. <AU> TOGGLE: P: <RE> Y. <ST> A: Y <- ^Y...');
    expect([design.name, column(design, 3, 'Y')]).toEqual(['TOGGLE', [0, 1, 0]]);
  });

  test('one of several systems is chosen by name', () => {
    const text = '<SY> A: <TE> Y. <BO> Y = 0.. <SY> B: <TE> Y. <BO> Y = 1..';
    expect(valuesOfY(text, 1, { top: 'b' })).toEqual([1]);
  });
});

describe('facilities', () => {
  test('inputs are what nothing drives; outputs are the top registers and terminals, states and pins', () => {
    const design = designOf(
      system(`<TI> P. <TE> T, DRIVEN. <LA> L. <RE> R, HELD. <EL> BOX(FROM: TO).
        <AU> K: P: DRIVEN = T <RE> INNER. <ST> A: INNER <- L, R <- INNER, TO = HELD*FROM...`),
    );
    expect(names(design.inputs)).toEqual(['T', 'L', 'HELD', 'FROM']);
    expect(names(design.outputs)).toEqual(['DRIVEN', 'R', 'TO', 'K']);
  });

  test('an overlay may join facilities that are declared already', () => {
    const text = system('<TI> P. <RE> H(2), Y(2), BOTH = H"Y. <AU> K: P: BOTH <- BOTH(2:4)"1.');
    expect(valuesOfY(text, 3)).toEqual([0, 1, 3]);
  });

  test('an inner name hides an outer one, and is watched by its path', () => {
    const design = designOf(system('<TI> P. <RE> R. <AU> A: P: R <- 1. <AU> B: P: R <- ^R <RE> R..'));
    expect(traceOf(design, 3, ['R', 'B.R']).at(-1)).toEqual({ R: 1, 'B.R': 0 });
  });

  test('transfers happen at once, and drivers are ORed', () => {
    const text = system('<TI> P. <RE> X(3), Y(3). <AU> K: P: X <- Y, Y <- X, X <- 1, Y <- 4.');
    expect(valuesOfY(text, 3)).toEqual([0, 4, 5]);
  });

  test('a memory reads at once, writes at the edge, and has nothing beyond its last word', () => {
    const text = system('<TI> P. <TE> A(2), D(4), W, Y(4). <ME> M(3:4). <BO> Y = M(A). <AU> K: P*W: M(A) <- D.');
    const rows = [2, 2, 3, 3, 0].map((A, cycle) => ({ A, D: 9, W: 1 - (cycle % 2) }));
    expect(valuesOfY(text, rows)).toEqual([0, 9, 0, 0, 0]);
    expect(valuesOfY(text, rows, { load: { M: source('5 6') } })).toEqual([0, 9, 0, 0, 5]);
  });

  test('a delay counts the periods of a clock that has no time', () => {
    const text = system('<TI> P. <DE> D(3). <TE> A, Y. <BO> D = A, Y = D.');
    expect(
      valuesOfY(
        text,
        [1, 0, 1, 0, 0, 0].map((A) => ({ A })),
      ),
    ).toEqual([0, 0, 0, 1, 0, 1]);
  });
});

describe('automata', () => {
  const inputs = (...values) => values.map((A) => ({ A }));

  test('a waiting state holds back all its operations', () => {
    const text = system('<TI> P. <TE> A, Y. <AU> K: P: <ST> W: A: Y = 1, ->X. X: ->W...');
    expect(valuesOfY(text, inputs(0, 1, 1, 1))).toEqual([0, 1, 0, 1]);
  });

  test("a head's condition holds back transfers, but not the connections of the states", () => {
    const text = system('<TI> P. <TE> A, Y. <AU> K: P*A: <ST> W: Y = 1, ->X. X: ->W...');
    expect(valuesOfY(text, inputs(0, 0, 1, 0))).toEqual([1, 1, 1, 0]);
  });

  test('a state with no code takes the lowest that is free', () => {
    const design = designOf(system('<TI> P. <AU> K: P: <ST> A: ->B. B(1): ->C. C: ->D. D(5): ->A...'));
    expect(column(design, 5, 'K')).toEqual([0, 1, 2, 5, 0]);
  });

  test('an operator is one block, so two uses at once OR their arguments', () => {
    const text = system(
      '<TE> A, Y(2), Z(2). <OP> SAME(2) $X$ <TE> X(2). <BO> SAME = X.. <BO> Y = SAME$1$, Z = ?A? SAME$2$..',
    );
    expect(valuesOfY(text, inputs(0, 1))).toEqual([1, 3]);
  });

  test('a loop may count down, and repeats a group', () => {
    const text = system(
      '<TI> P. <TE> A. <RE> Y(3), Z(2). <AU> K: P: Y(3) <- A, [I=3:2] (Y(I-1) <- Y(I), Z(I-1) <- A).',
    );
    expect(valuesOfY(text, inputs(1, 0, 0, 0))).toEqual([0, 1, 2, 4]);
  });
});

describe('modules', () => {
  const INVERT = '<DM> INVERT <IO> ($OUT: $IN). <TE> T. <BO> T = ^$IN, $OUT = T. <ENDDM>';

  test("a call's condition needs no second colon, and holds back the modules that the module calls", () => {
    const hold = '<DM> HOLD <IO> ($Q: $D). <RE> R. <BO> $Q = R. <AU> KEEP: R <- $D. <ENDDM>';
    const outer = '<DM> OUTER <IO> ($Q: $D). <RE> T. <AU> OWN: T <- $D. <MO> HOLD $Q=$Q, D=$D$. <ENDDM>';
    const text = hold + outer + system('<TE> A, B, D, Y. <MO> OUTER: A*B $Q=Y, D=D$.');
    expect(
      valuesOfY(text, [
        { A: 1, B: 0, D: 1 },
        { A: 1, B: 1, D: 1 },
        { A: 0, B: 1, D: 0 },
        { A: 0, B: 0, D: 0 },
      ]),
    ).toEqual([0, 0, 1, 1]);
  });

  test("a name that the caller passes is not caught by the module's own", () => {
    const text = INVERT + system('<TE> T, Y. <MO> INVERT $IN=T, OUT=Y$.');
    expect(valuesOfY(text, [{ T: 0 }, { T: 1 }])).toEqual([1, 0]);
  });

  test('nor is a pin that the caller lacks', () => {
    const design = designOf(INVERT + system('<TE> A, Y. <MO> INVERT $IN=A, OUT=T$. <BO> Y = T.'));
    expect(column(design, [{ A: 0 }, { A: 1 }], 'Y')).toEqual([1, 0]);
  });

  test("nor by the module's loop", () => {
    const module = '<DM> GATE <IO> ($OUT: $ON). <BO> [I=1;2] $OUT(I) = $ON. <ENDDM>';
    expect(valuesOfY(module + system('<TE> I, Y(2). <MO> GATE $ON=I, OUT=Y$.'), [{ I: 0 }, { I: 1 }])).toEqual([0, 3]);
  });

  test('nor by a pin that an inner call has declared', () => {
    const outer = '<DM> TWICE <IO> ($OUT: $IN). <MO> INVERT $IN=$IN, OUT=MID$. <MO> INVERT $IN=MID, OUT=$OUT$. <ENDDM>';
    const text = INVERT + outer + system('<TE> T, Y. <MO> TWICE $IN=T, OUT=Y$.');
    expect(valuesOfY(text, [{ T: 0 }, { T: 1 }])).toEqual([0, 1]);
  });

  test('a pin that the caller lacks is declared for it', () => {
    const design = designOf(INVERT + system('<MO> INVERT $IN=A, OUT=B$. <MO> INVERT $IN=B, OUT=Y$.'));
    expect([names(design.inputs), column(design, [{ A: 1 }], 'Y')]).toEqual([['A'], [1]]);
  });

  test('a pin that both declare is connected', () => {
    const text = '<DM> M <IO> (Y: A). <TE> A, Y. <BO> Y = ^A. <ENDDM>' + system('<TE> A, Y. <MO> M.');
    expect(valuesOfY(text, [{ A: 0 }, { A: 1 }])).toEqual([1, 0]);
  });

  test("the deck's own definition comes before a library's", () => {
    const modules = () => [source(INVERT.replace('^', ''))];
    const call = system('<TE> A, Y. <MO> INVERT $IN=A, OUT=Y$.');
    expect([call, INVERT + call].map((text) => valuesOfY(text, [{ A: 1 }], { modules }))).toEqual([[1], [0]]);
  });

  test('a black box leaves its pins as ports', () => {
    const text = INVERT + system('<TE> A, B, C, Y. <BO> B = A, Y = C. <MO> INVERT $IN=B, OUT=C$.');
    const design = designOf(text, { blackBoxes: ['invert'] });
    expect([names(design.inputs), names(design.outputs)]).toEqual([
      ['A', 'C'],
      ['B', 'Y'],
    ]);
  });
});
