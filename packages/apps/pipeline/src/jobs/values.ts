/** The names and the values that users give to parts of a design. */
import { readSymbol, readValue } from '@decksmith/format-trace';
import { type Alias, bitLength, type Design, type Expr, type Problem, symbolsOf } from '@decksmith/ir';
import { listOf, plural, UsageError } from '@decksmith/source';

export function resolved<Found extends Alias | Expr>(found: Found | Problem): Found {
  if ('problem' in found) throw new UsageError(found.problem, found.hint);
  return found;
}

/** @param given A text is a symbol, or a number as the command takes it. */
export function valueFor(name: string, given: bigint | string, target: Expr, design: Design): bigint {
  const symbols = symbolsOf(design, target);
  const value = symbols ? readSymbol(`${given}`, symbols) : typeof given === 'string' ? readValue(given) : given;
  if (value === undefined) {
    const hint = symbols
      ? `write ${listOf(symbols, 'or')}`
      : 'write an unsigned value, such as 12, 0xC, 0o14 or 0b1100';
    throw new UsageError(`${given} is not a value for ${name}`, hint);
  }
  if (value < 0 || bitLength(value) > target.width)
    throw new UsageError(`${value} does not fit ${name}, which has ${plural(target.width, 'bit')}`);
  return value;
}
