/** The JavaScript that stands for a deck. What comes from the deck enters it only through `literal`. */
import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Deck } from './deck.ts';

/** Expressions, by the names under which they are exported. */
export type Exports = Readonly<Record<string, string>>;

/** It is safe within a script element too. No key of an object may come from a deck, since `__proto__` is special. */
export const literal = (value: unknown): string =>
  JSON.stringify(value).replace(/[<\u2028\u2029]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** A file of the built product. A path finds it from any deck, and in any bundler, whatever packages are in reach. */
export const shipped = (name: string): string => fileURLToPath(new URL(name, import.meta.url)).replaceAll(sep, '/');

/** They need the runtime's `simulatorFor`. */
export function simulatorExports(deck: Deck): Exports {
  const { name, inputs, outputs } = deck.design();
  return {
    name: literal(name),
    inputs: literal(inputs),
    outputs: literal(outputs),
    createSimulator: `/* @__PURE__ */ simulatorFor(${deck.saved().map(literal).join(', ')})`,
  };
}

export function netlistExports(deck: Deck, format: string): Exports {
  const { summary, text } = deck.netlist(format);
  return { summary: literal(summary), text: literal(text) };
}

export const constants = (exports: Exports, prefix = ''): string[] =>
  Object.entries(exports).map(([name, value]) => `${prefix}const ${name} = ${value};`);
