import { type Facility, type Named, shapeWidth } from '@decksmith/ir';
import { limits } from '@decksmith/source';
import { about, checked, type Codec, flag, integer, oneOf, optional, textLike } from '../codec/codec.ts';
import { type Fields, list, rows, variant } from '../codec/composite.ts';
import type { Walk } from '../codec/walk.ts';
import { checkContents, type Kit, requireFit, requireWidth } from '../kit.ts';
import type { Scope } from './scope.ts';

/** What says so by being there. */
export const mark = (description: string): Codec<boolean | undefined> => about(description, optional(flag()));

export const localName = (kit: Kit): Codec<string> =>
  kit.define('LocalName', 'A name within its block, as the source has it.', () =>
    textLike(/^[A-Za-z_][\w.]*$/, 'letters, digits, underscores and periods, not starting with a digit or a period'),
  );

const symbol = (kit: Kit): Codec<string> =>
  kit.define('Symbol', 'The name of a value. That of an undefined one starts with a question mark.', () =>
    textLike(/^\??\w+$/, 'letters, digits and underscores, perhaps after a question mark'),
  );

export const symbols = (kit: Kit): Codec<readonly string[] | undefined> =>
  about('The names of its values, from 0 up.', optional(list(symbol(kit), 1)));

export const namedFields = (kit: Kit, block: Codec<number>): Fields<Named> => ({
  name: about('It is unique in the design.', kit.identifier),
  localName: localName(kit),
  shortName: about('What is left of the name in a language that reads only its start.', optional(kit.word)),
  label: about('What traces call it.', optional(textLike(/^\S+$/, 'text with no space'))),
  block,
  width: kit.width,
  shape: kit.shape,
  symbols: symbols(kit),
  span: kit.span,
});

export function checkNamed({ shape, width, symbols }: Named, walk: Walk): void {
  // A value with symbols may be a code of several bits that have no numbers.
  if (shape.length > 0 || !symbols) requireWidth(shapeWidth(shape), width, walk, 'shape');
  if (symbols && symbols.length > 2 ** width) walk.fail('there are more symbols than values', 'symbols');
}

/** Blocks come later in the file, so `block` is checked with them. */
export function facilityTable(scope: Scope): Codec<readonly Facility[]> {
  const { kit } = scope;
  const named = namedFields(kit, about('An index into "blocks".', kit.index));
  const generated = mark('It is not in the source.');
  const isStep = mark('It is one bit, which is 1 while a step is active.');
  const initial = about('Its starting value.', kit.value);
  const cycles = integer(1, limits.cycles);
  const facility = kit.define('Facility', 'Something with a name and bits.', () =>
    variant<Facility, 'kind'>('kind', {
      input: ['Nothing in the design drives it.', { ...named, declaredAs: oneOf('terminal', 'register', 'latch') }],
      terminal: [
        'The OR of its active connections.',
        {
          ...named,
          generated,
          holder: about('The register that takes a starting value for it.', optional(kit.index)),
          isRemoved: mark('Nothing drives or reads it. It only keeps its index.'),
          isStep,
        },
      ],
      register: [
        'It keeps its value until a transfer.',
        {
          ...named,
          initial,
          latch: mark('The source calls it a latch.'),
          isControl: mark('It is the flip-flop of a step, which optimization keeps.'),
          generated,
          isStep,
        },
      ],
      memory: [
        'Words of "width" bits.',
        {
          ...named,
          words: kit.words,
          first: about("The source's number for the word at address 0.", optional(integer(-Number.MAX_SAFE_INTEGER))),
          contents: kit.contents,
        },
      ],
      state: ['1 while the facility "register" holds "code".', { ...named, register: kit.index, code: kit.value }],
      clock: [
        'One bit for each phase. They pulse from left to right, each in the last cycle of its share of "period".',
        { ...named, period: cycles },
      ],
      delay: ['What was connected to it "cycles" cycles earlier.', { ...named, cycles, initial }],
    }),
  );
  return checked(rows(facility), (facilities, walk) => {
    scope.facilities = facilities;
    facilities.forEach((one, id) => walk.within([id], () => checkFacility(one, scope, walk)));
    checkPeriods(facilities, walk);
  });
}

function checkFacility(facility: Facility, scope: Scope, walk: Walk): void {
  const { width } = facility;
  checkNamed(facility, walk);
  if ('initial' in facility) requireFit(facility.initial, width, walk, 'initial');
  if (('isStep' in facility && facility.isStep) || ('isControl' in facility && facility.isControl))
    requireWidth(width, 1, walk, 'width');
  if (facility.kind === 'memory') checkContents(facility, walk);
  if (facility.kind === 'terminal' && facility.holder !== undefined)
    requireWidth(scope.require(facility.holder, ['register'], walk, 'holder').width, width, walk, 'holder');
  if (facility.kind === 'clock' && facility.period % width !== 0)
    walk.fail(`the period must be a multiple of the ${width} phases`, 'period');
  if (facility.kind === 'state') {
    requireWidth(width, 1, walk, 'width');
    // A register that nothing drives has become an input.
    requireFit(
      facility.code,
      scope.require(facility.register, ['register', 'input'], walk, 'register').width,
      walk,
      'code',
    );
  }
}

function checkPeriods(facilities: readonly Facility[], walk: Walk): void {
  const divisor = (a: number, b: number): number => (b ? divisor(b, a % b) : a);
  let common = 1;
  facilities.forEach((facility, id) => {
    if (facility.kind === 'clock') common *= facility.period / divisor(common, facility.period);
    if (common > limits.cycles)
      walk.fail(`the clocks repeat only after more than ${limits.cycles} cycles`, id, 'period');
  });
}
