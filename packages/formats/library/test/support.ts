import { join } from 'node:path';
import { readLibrary } from '@decksmith/format-library';
import { evaluateFormula } from '@decksmith/logic';
import { DiagnosticError, SourceFile } from '@decksmith/source';
import { root } from '../../../../test/support/needs.ts';

export const SAMPLE = join(root, 'fixtures/lib/sample.lib');

export const libraryOf = (text, name = 'cells.lib', warnings?) => readLibrary(new SourceFile(name, text), warnings);

/** The text of a Liberty library. */
export const liberty = (...parts) => `library (cells) {\n${parts.join('\n')}\n}\n`;

/** The text of a Liberty gate with the output Y. */
export const gate = (name, inputs, logic, { cell = '', output = '' } = {}) =>
  `cell (${name}) { ${cell} ${inputs.map((pin) => `pin (${pin}) { direction : input; }`).join(' ')}
    pin (Y) { direction : output; function : ${logic}; ${output} } }`;

export const named = (cells, name) => cells.find((cell) => cell.name === name);
export const namesOf = ({ cells, flipFlops }) => [...cells, ...flipFlops].map(({ name }) => name);

/** The values of a formula, or of a function of bits, as the pins count up. The first pin changes fastest. */
export function truth(logic, pins) {
  return Array.from({ length: 2 ** pins }, (_, row) => {
    const bits = Array.from({ length: pins }, (_, pin) => (row >> pin) & 1);
    return (typeof logic === 'function' ? logic(...bits) : evaluateFormula(logic, (pin) => bits[pin])) & 1;
  }).join('');
}

export const located = ({ span, ...rest }) => ({ ...rest, ...span.file.position(span.start) });

export function errorsOf(text, name?) {
  try {
    libraryOf(text, name);
    return [];
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    return error.diagnostics.map(located);
  }
}
