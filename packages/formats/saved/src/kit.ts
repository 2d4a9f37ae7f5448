import type { Range, Shape } from '@decksmith/ir';
import { type Diagnostic, type Label, limits, plural, type Span } from '@decksmith/source';
import * as v from 'valibot';
import { about, type Codec, integer, natural, oneOf, optional, text, textLike } from './codec/codec.ts';
import { list, mapOf, record } from './codec/composite.ts';
import { MOST_NESTED, type Path, type Walk } from './codec/walk.ts';
import { Sources } from './sources.ts';

/** The codecs that all forms share, for one file. */
export class Kit {
  /** The parts that have names in the published schema. */
  readonly definitions: Record<string, v.GenericSchema> = {};
  readonly sources = new Sources();

  private readonly place = this.define(
    'Span',
    '[file, start, end]: an index into "files", and offsets into its text in UTF-16 units. The end is exclusive.',
    () => this.sources.span,
  );
  /** Only the file may leave it out. */
  readonly span: Codec<Span> = { ...this.place, schema: v.optional(this.place.schema) };
  readonly spanIfAny = optional(this.place);

  readonly index = this.define('Index', 'A count, or a position that is counted from 0.', () => integer());
  readonly width = this.define('Width', 'A number of bits.', () => integer(1, limits.width));
  readonly value = this.define('Value', 'An unsigned value, in decimal.', natural);
  readonly word = this.define('Word', 'Letters, digits and underscores.', () =>
    textLike(/^\w+$/, 'letters, digits and underscores'),
  );
  readonly identifier = this.define('Identifier', 'Letters, digits and underscores, not starting with a digit.', () =>
    textLike(/^[A-Za-z_]\w*$/, 'letters, digits and underscores, not starting with a digit'),
  );
  readonly phrase = this.define('Phrase', 'A name as the source spells it, on one line.', () =>
    textLike(/^[\S ]+$/, 'text with no line breaks and no tabs'),
  );
  /** Such text goes into tables and comments. */
  readonly line = this.define('Line', 'Text with no control characters.', () =>
    // eslint-disable-next-line no-control-regex
    textLike(/^[^\x00-\x1f\x7f-\x9f\u2028\u2029]*$/, 'text with no control characters'),
  );

  readonly range = this.define('Range', 'Subscripts from left to right, in either direction.', () =>
    record<Range>({ left: integer(-Number.MAX_SAFE_INTEGER), right: integer(-Number.MAX_SAFE_INTEGER) }),
  );
  readonly shape = this.define(
    'Shape',
    "The source's numbering: no range for a bit, one for a vector, two for rows and columns.",
    () => {
      const ranges = list(this.range) as unknown as Codec<Shape>;
      return {
        ...ranges,
        schema: v.pipe(v.array(this.range.schema, 'an array'), v.maxLength(2, 'at most two ranges')),
      };
    },
  );

  readonly words = about('How many words it has.', integer(1, limits.memoryWords));
  readonly contents = this.define('Contents', 'The starting values of words. Any other word starts at 0.', () =>
    mapOf('address', this.index, 'value', this.value),
  );

  readonly diagnostic = this.define('Diagnostic', 'A message about a place in the source.', () =>
    record<Diagnostic>({
      severity: oneOf('error', 'warning'),
      code: textLike(/^[\w./-]+$/, 'a code such as width-mismatch'),
      message: text(),
      hint: optional(text()),
      related: optional(list(record<Label>({ message: text(), span: this.span }))),
      span: this.span,
    }),
  );

  /** @param make Is given the result, for a part that contains its like. */
  define<Value>(name: string, description: string, make: (self: Codec<Value>) => Codec<Value>): Codec<Value> {
    const schema = v.lazy(() => this.definitions[name]!);
    let depth = 0;
    const nested =
      <From, To>(step: () => (from: From, walk: Walk) => To) =>
      (from: From, walk: Walk): To => {
        if (++depth > MOST_NESTED) walk.fail(`it is nested more than ${MOST_NESTED} deep, or contains itself`);
        const result = step()(from, walk);
        depth--;
        return result;
      };
    const codec: Codec<Value> = make({ schema, save: nested(() => codec.save), load: nested(() => codec.load) });
    this.definitions[name] ??= about(description, codec).schema;
    return { ...codec, schema };
  }
}

export function requireFit(value: bigint, width: number, walk: Walk, ...steps: Path): void {
  if (value >> BigInt(width)) walk.fail(`the value does not fit ${plural(width, 'bit')}`, ...steps);
}

export function requireWidth(found: number, wanted: number, walk: Walk, ...steps: Path): void {
  if (found !== wanted) walk.fail(`expected ${plural(wanted, 'bit')}, but found ${found}`, ...steps);
}

export function checkContents(
  { contents, words, width }: { contents: ReadonlyMap<number, bigint>; words: number; width: number },
  walk: Walk,
): void {
  let at = 0;
  for (const [address, value] of contents) {
    if (address >= words) walk.fail(`the memory has only ${plural(words, 'word')}`, 'contents', at, 'address');
    requireFit(value, width, walk, 'contents', at++, 'value');
  }
}
