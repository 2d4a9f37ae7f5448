import { type Argument, groupBy, NameTable } from '@decksmith/ir';
import type { Template } from './templates.ts';

/**
 * A type has the name of its module. Where a module has several, the names add the constants that differ among them,
 * as in `DIGIT_LAST9`, or else a width that does, as in `ADDER_W4`, or else a number.
 * @param templates The top comes last.
 */
export function typeNames(templates: readonly Template[]): Map<Template, string> {
  const top = templates.at(-1)!;
  const taken = new NameTable([top.instance.definition]);
  const names = new Map([[top, top.instance.definition]]);
  // Somebody else supplies an element under its name, so elements choose first, and then modules with one type.
  const rank = (variants: readonly Template[]): number => (variants[0]!.instance.element ? 0 : variants.length);
  const keyOf = ({ instance }: Template): string => `${instance.definition} ${!instance.element}`;
  for (const variants of [...groupBy(templates.slice(0, -1), keyOf).values()].sort((a, b) => rank(a) - rank(b))) {
    const constants = differences(variants, ({ name, value }) => (value.op === 'const' ? name + value.value : ''));
    const widths = differences(variants, ({ value }) => `W${value.width}`);
    variants.forEach((template, index) => {
      const traits = (constants.length ? constants : widths.slice(0, 1)).map((texts) => texts[index]);
      names.set(template, taken.claim([template.instance.definition, ...traits].filter(Boolean).join('_')));
    });
  }
  return names;
}

/** For each parameter whose trait is not the same in all variants, its trait in each. */
function differences(variants: readonly Template[], traitOf: (parameter: Argument) => string): string[][] {
  const traits = variants.map(({ instance }) => new Map(instance.parameters.map((one) => [one.name, traitOf(one)])));
  return [...traits[0]!.keys()]
    .map((name) => traits.map((byName) => byName.get(name) ?? ''))
    .filter((texts) => new Set(texts).size > 1);
}
