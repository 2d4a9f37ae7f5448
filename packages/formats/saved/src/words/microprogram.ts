import type { FieldValue, MicroOperation, MicroOperationUse, Microprogram } from '@decksmith/ir';
import { about, checked, type Codec, DIGITS, flag, optional, text, textLike } from '../codec/codec.ts';
import { list, record, rows } from '../codec/composite.ts';
import { Table } from '../codec/table.ts';
import type { Walk } from '../codec/walk.ts';
import { requireFit } from '../kit.ts';
import type { Scope } from './scope.ts';

export function microprogramOf(scope: Scope): Codec<Microprogram> {
  const { kit } = scope;
  const { span } = kit;
  const isAddress = (value: unknown): value is 'absolute' | 'relative' => value === 'absolute' || value === 'relative';
  const value: Codec<FieldValue['value']> = {
    schema: textLike(new RegExp(`^(?:absolute|relative|${DIGITS})$`), 'decimal digits, absolute or relative').schema,
    save: (one, walk) => (isAddress(one) ? one : kit.value.save(one, walk)),
    load: (json, walk) => (isAddress(json) ? json : kit.value.load(json, walk)),
  };
  let wordWidth = 0;
  const field = checked(
    record<FieldValue>({
      low: kit.index,
      width: kit.width,
      value: about("A number, or the address that the operation names: as it is, or from the word's own.", value),
    }),
    ({ low, width, value }, walk: Walk) => {
      if (low + width > wordWidth) walk.fail(`a word has no bit ${low + width - 1}`);
      if (!isAddress(value)) requireFit(value, width, walk, 'value');
    },
  );
  const operations = new Table<MicroOperation>({ noun: 'operation', partsOf: () => [], mostDepth: 1 });
  const operation = record<MicroOperation>({
    name: kit.phrase,
    meaning: about('Operations that do the same have the same meaning.', text()),
    isAlternative: about('It is one of several of which one is always in effect.', flag()),
    encoding: optional(record<NonNullable<MicroOperation['encoding']>>({ fields: list(field), span })),
  });
  const use = record<MicroOperationUse>({
    operation: about('An index into "operations".', operations.use),
    target: about('The address that it names.', optional(kit.index)),
    span,
  });
  return kit.define<Microprogram>('Microprogram', 'A control store before assembly.', () =>
    record<Microprogram & { readonly operations?: undefined }>({
      width: about('The bits in a word.', optional(checked(kit.width, (width) => (wordWidth = width)))),
      proms: about("The design's read-only memories.", list(scope.facility('memory'))),
      span,
      operations: operations.field(operation),
      words: about('By address, the operations of each word.', rows(list(use))),
    }),
  );
}
