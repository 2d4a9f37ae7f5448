/** Straight lines from Liberty's delay models. */
import { read } from '../../../../test/support/files.ts';
import { expectAtMark, unmarked } from '../../../../test/support/marks.ts';
import { errorsOf, gate, liberty, libraryOf, named, SAMPLE } from './support.ts';

const LOAD = 'total_output_net_capacitance';
const SLEW = 'input_net_transition';
const HEAD = `default_input_pin_cap : 2;
  lu_table_template (load_first) { variable_1 : ${LOAD}; variable_2 : ${SLEW}; index_1 ("0, 10"); index_2 ("0, 4"); }
  lu_table_template (slew_first) { variable_1 : ${SLEW}; variable_2 : ${LOAD}; index_1 ("0, 4"); index_2 ("0, 10"); }
  lu_table_template (by_load) { variable_1 : ${LOAD}; index_1 ("1000, 1001"); }`;
const SLEW_OF_1 = 'rise_transition (scalar) { values ("1"); }';

const buffer = (...timings) =>
  gate('buf', ['A'], 'A', { output: timings.map((timing) => `timing () { related_pin : "A"; ${timing} }`).join(' ') });

test.each([
  // The tables are 5 + 3 * load + slew.
  ['load first', `cell_rise (load_first) { values ("5, 9", \\\n "35, 39"); } ${SLEW_OF_1}`, 6, 3],
  ['slew first', `cell_fall (slew_first) { values ("5, 35", "9, 39"); } ${SLEW_OF_1}`, 6, 3],
  ['its own index', 'cell_rise (by_load) { index_1 ("3, 4"); values ("14, 17"); }', 5, 3],
  ['a bend beyond typical loads', 'cell_rise (by_load) { index_1 ("0, 20, 30"); values ("5, 65, 999"); }', 5, 3],
  ['scalars', 'cell_rise (scalar) { values ("4"); } cell_fall (scalar) { values (7); }', 7, 0],
  ['no template', 'cell_rise (lost) { values ("1, 2, 3"); }', 2, 0],
  ['propagation and transition', `rise_propagation (scalar) { values ("4"); } ${SLEW_OF_1}`, 5, 0],
  ['generic CMOS', 'intrinsic_rise : 2; rise_resistance : 0.5; intrinsic_fall : 1; fall_resistance : 0.25;', 2, 0.5],
  ['a time below 0', 'cell_rise (scalar) { values ("-4"); }', 0, 0],
  ['no times', '', 1, 0],
])('%s', (_, timing, delay, slope) => {
  expect(libraryOf(liberty(HEAD, buffer(timing))).cells[0].timing).toEqual([{ load: 2, delay, slope }]);
});

test('the worst condition counts', () => {
  const timings = [3, 8, 5].map((delay) => `intrinsic_rise : ${delay};`);
  expect(libraryOf(liberty(buffer(...timings))).cells[0].timing).toEqual([{ load: 0, delay: 8, slope: 0 }]);
});

test('a path with no times is not free, but typical', () => {
  const { cells } = libraryOf(
    liberty(HEAD, buffer('intrinsic_rise : 7; rise_resistance : 3;'), gate('inv', ['A'], '!A')),
  );
  expect(cells[1].timing).toEqual([{ load: 2, delay: 7, slope: 3 }]);
});

test.each([
  ['', 'ns', 7],
  ['time_unit : 1ps;', 'ps', 7],
  ['time_unit : "100ps";', 'ps', 700],
])('the unit of time in %j', (head, timeUnit, delay) => {
  expect(libraryOf(liberty(head, buffer('intrinsic_rise : 7;')))).toMatchObject({
    timeUnit,
    cells: [{ timing: [{ delay }] }],
  });
});

test('a library with no times has no unit for them', () => {
  expect(libraryOf(liberty('time_unit : 1ns;', buffer())).timeUnit).toBeUndefined();
});

test('a flip-flop has its setup times, and the delay of its slower output', () => {
  expect(named(libraryOf(read(SAMPLE)).flipFlops, 'DFFQN')).toMatchObject({
    inverted: 'QN',
    timing: [{ load: 0.003, delay: 0.08, slope: 0 }],
    clockTiming: { load: 0.003, delay: 0.17, slope: 2 },
  });
});

test('a table that has lost a value', () => {
  const text = liberty(HEAD, buffer('cell_rise (load_first) { §values ("5, 9", "35"); }'));
  expectAtMark(errorsOf(unmarked(text)), text, 'syntax');
});
