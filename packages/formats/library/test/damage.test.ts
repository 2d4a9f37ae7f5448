/** A damaged library is refused with a located error, or else all that is read from it is sound. */
import { writeGenlib } from '@decksmith/format-library';
import { foldFormula } from '@decksmith/logic';
import { Random } from '@decksmith/source';
import { read } from '../../../../test/support/files.ts';
import { errorsOf, libraryOf, SAMPLE } from './support.ts';

const LIBERTY = read(SAMPLE);
const GENLIB = `${writeGenlib(libraryOf(LIBERTY))}
LATCH f 9 Q=D*E+S*!E; PIN * NONINV 1 999 1 0 1 0 SEQ Q S RISING_EDGE CONTROL CK 1 999 1 .2 1 .2 CONSTRAINT * .2 .1`;
const PIECES = [...'{}():;,"\\/*!\'^#-\n\0é', '/*', '//', '1e308', '0', 'IQN', 'CK', 'cell', 'GATE', '__proto__'];

function damaged(text, random) {
  const tokens = text.match(/[\w.]+|\s+|./g);
  for (let count = 1 + random.below(3); count > 0; count--) {
    const at = random.below(tokens.length);
    random.pick([
      () => tokens.splice(at, 1),
      () => tokens.splice(at, random.below(40)),
      () => tokens.splice(at, random.below(2), random.pick(PIECES)),
      () => tokens.splice(at, 1, random.pick(tokens)),
    ])();
  }
  return tokens.join('');
}

const lastPin = (formula) =>
  foldFormula(formula, {
    pin: (pin) => pin,
    constant: () => -1,
    not: (pin) => pin,
    gate: (_, pins) => Math.max(...pins),
  });

function isSound(cell) {
  const { area, inputs, output, inverted, clock, timing, clockTiming, formula, next, clear, preset } = cell;
  const pins = [...inputs, output, inverted, clock].filter(Boolean);
  const numbers = [area, ...[...timing, clockTiming ?? {}].flatMap(Object.values)];
  return (
    new Set(pins).size === pins.length &&
    timing.length === inputs.length &&
    numbers.every((number) => Number.isFinite(number) && number >= 0) &&
    [formula, next, clear, preset].every((logic) => !logic || lastPin(logic) < inputs.length + (clock ? 1 : 0))
  );
}

test.each([
  ['Liberty', LIBERTY],
  ['genlib', GENLIB],
])('%s with random damage', (_, original) => {
  const outcomes = new Set();
  for (let seed = 1; seed <= 500; seed++) {
    const text = damaged(original, new Random(seed));
    const errors = errorsOf(text);
    outcomes.add(errors.length ? 'refused' : 'read');
    expect(errors.filter(({ line, column, hint }) => !(line >= 1 && column >= 1 && hint))).toEqual([]);
    if (errors.length) continue;
    const library = libraryOf(text);
    expect([...library.cells, ...library.flipFlops].filter((cell) => !isSound(cell))).toEqual([]);
    expect(errorsOf(writeGenlib(library), 'again.genlib')).toEqual([]);
  }
  expect(outcomes).toEqual(new Set(['read', 'refused']));
});

test('a Liberty file that was cut short is never taken for a smaller library', () => {
  for (let end = 0; end < LIBERTY.lastIndexOf('}'); end += 97)
    expect(errorsOf(LIBERTY.slice(0, end))).toMatchObject([{ code: 'syntax' }]);
});
