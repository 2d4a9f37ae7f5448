/** The values of attributes. Quotes, commas and spaces are used at will, so all of them only separate words. */
import { fail, textOf } from '@decksmith/source';
import { decimal } from '../words.ts';
import { type Group, type Statement, valueSpan } from './groups.ts';

type Owner = Pick<Group, 'attributes'>;

const WORD = /[^\s",\\]+/g;

export function wordsOf(statement: Statement | undefined): string[] {
  return statement?.tokens.flatMap((token) => textOf(token).match(WORD) ?? []) ?? [];
}

/** An attribute that is one of a set of keywords, in lower case. It is empty if absent. */
export function choice({ attributes }: Owner, name: string): string {
  return wordsOf(attributes.get(name)).join(' ').toLowerCase();
}

export function flag(owner: Owner, name: string): boolean {
  const value = choice(owner, name);
  return value === 'true' || (value !== '' && value !== 'false' && refuse(owner, name, 'true or false'));
}

export function numbersOf({ keyword, tokens }: Statement): number[] {
  const numbers: number[] = [];
  for (const token of tokens) {
    const text = textOf(token);
    for (const word of text.match(WORD) ?? []) {
      const value = decimal(word);
      if (value === undefined) {
        const start = token.start + [...text.matchAll(WORD)].find(([other]) => other === word)!.index;
        fail('bad-constant', token.file.span(start, start + word.length), `${keyword} takes numbers`, {
          hint: 'write a number such as 0.25 or 1e-3',
        });
      }
      numbers.push(value);
    }
  }
  return numbers;
}

export function number(owner: Owner, name: string): number | undefined {
  const attribute = owner.attributes.get(name);
  if (!attribute) return undefined;
  const numbers = numbersOf(attribute);
  return numbers.length === 1 ? numbers[0] : refuse(owner, name, 'one number, with a point before any decimals');
}

export function refuse({ attributes }: Owner, name: string, wanted: string): never {
  return fail('bad-constant', valueSpan(attributes.get(name)!), `${name} cannot have this value`, {
    hint: `write ${wanted}`,
  });
}
