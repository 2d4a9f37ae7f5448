/** Reads and evaluates the text that Decksmith writes for two-level logic, with none of its code. */
import { lines } from './files.ts';

/** Every string of so many bits. */
export const allInputs = (count) =>
  Array.from({ length: 2 ** count }, (_, point) => point.toString(2).padStart(count, '0'));

export const meets = (cube, inputs) => [...inputs].every((sign, at) => cube[at] === '-' || cube[at] === sign);

/** A Berkeley file as a function from a string of inputs to one of outputs, with `#.phase` applied. */
export function plaFunction(text) {
  const rows = lines(text)
    .filter((line) => /^[01-]* [01]+$/.test(line))
    .map((line) => line.split(' '));
  const phase = /^#\.phase (\d+)/m.exec(text)?.[1] ?? '1'.repeat(+/^\.o (\d+)/m.exec(text)[1]);
  return (inputs) => {
    const met = rows.filter(([and]) => meets(and, inputs));
    return [...phase].map((sign, output) => +(met.some(([, or]) => or[output] === '1') === (sign === '1'))).join('');
  };
}

/** A sum of products, as a function of a lookup by name. */
export function sumFunction(text, or, not) {
  const terms = text
    .split(or)
    .map((term) => term.split('&').map((literal) => literal.trim()))
    .filter(([first]) => first && first !== "'b'0");
  return (valueOf) =>
    terms.some((term) =>
      term.every((literal) => literal === "'b'1" || valueOf(literal.replace(not, '')) !== literal.startsWith(not)),
    );
}

/** The equations of a CUPL source on the levels of its pins: for each driven pin, `level(levelOf)` and `registered`. */
export function cuplCells(text) {
  const declared = [...text.matchAll(/^PIN (\d+) = (!?)(\w+);/gm)];
  const pins = new Map(declared.map(([, pin, not, name]) => [name, { pin: +pin, isLow: not === '!' }]));
  expect(pins.size).toBe(declared.length);
  return [...text.matchAll(/^(\w+)(\.d)? = ([^;]*);/gm)].map(([, name, registered, body]) => {
    const sum = sumFunction(body, '#', '!');
    const { pin, isLow } = pins.get(name);
    return {
      pin,
      isLow,
      registered: Boolean(registered),
      level: (levelOf) => sum((other) => levelOf(pins.get(other).pin) !== pins.get(other).isLow) !== isLow,
    };
  });
}
