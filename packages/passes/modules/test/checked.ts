import { shapeText } from '@decksmith/ir';
import { designOf, mismatchOf, netlistOf, outlineOf, synthesize } from './flow.ts';

/** Synthesizes a deck module by module, and expects the result to behave like the deck and look like the flat one. */
export function checked(text, options = {}) {
  const design = designOf(text, options);
  const result = synthesize(design, options);
  expect(mismatchOf(design, result.flat)).toBeUndefined();
  expect(outlineOf(result.flat)).toEqual(outlineOf(netlistOf(design, options)));
  return { design, ...result };
}

const listed = (ports) =>
  ports
    .map(({ name, shape }) => name + shapeText(shape))
    .sort()
    .join(' ');

/** `A B(1:4) -> Y`, for a box or a shell. */
export const portsOf = ({ inputs, outputs }) => `${listed(inputs)} -> ${listed(outputs)}`.trim();

export const typesOf = ({ boxes }) => boxes.map(({ type }) => type);

export const registersOf = ({ shell }) => [...new Set(shell.flops.map(({ register }) => register.name))].sort();
