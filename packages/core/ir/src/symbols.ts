/** Values that users know by name. */
import type { Declarations, Named } from './design.ts';
import type { Expr } from './expr.ts';

export type Symbols = readonly string[];

/** The facility that a value is all of, or else the alias or output whose value it is. */
export function namedAs({ facilities, aliases, outputs }: Declarations, value: Expr): Named | undefined {
  if (value.op === 'ref' && value.width === facilities[value.facility]!.width) return facilities[value.facility];
  return aliases.find((alias) => alias.value === value) ?? outputs.find((output) => output.value === value);
}

export const symbolsOf = (design: Declarations, value: Expr): Symbols | undefined => namedAs(design, value)?.symbols;

export const labelOf = ({ label, name }: Named): string => label ?? name;

/** A code that has no symbol stands as its number. */
export const symbolText = (value: bigint, symbols: Symbols | undefined): string =>
  symbols?.[Number(value)] ?? `${value}`;

/** Case counts only where two symbols differ in nothing else. */
export function codeOfSymbol(text: string, symbols: Symbols | undefined): bigint | undefined {
  if (!symbols) return undefined;
  const exact = symbols.indexOf(text);
  if (exact >= 0) return BigInt(exact);
  const alike = symbols.flatMap((symbol, code) => (symbol.toUpperCase() === text.toUpperCase() ? code : []));
  return alike.length === 1 ? BigInt(alike[0]!) : undefined;
}

/** How many of the symbols are definite values. The unknowns follow them: `?name`, or all that comes after 0 and 1. */
export function definiteCount(symbols: Symbols): number {
  if (symbols[0] === '0' && symbols[1] === '1') return 2;
  return symbols.length - +symbols.at(-1)!.startsWith('?');
}
