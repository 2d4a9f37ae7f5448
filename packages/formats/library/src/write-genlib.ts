import { type Cell, evaluateFormula, foldFormula, type Library } from '@decksmith/logic';

const SIGNS = { and: '*', or: '+', xor: '^' } as const;

/** The gates that mapping may place, as genlib, so that other tools can read a BLIF netlist that uses them. */
export function writeGenlib({ cells }: Library): string {
  return cells
    .filter(({ dontUse }) => !dontUse)
    .map((cell) => `GATE ${cell.spelling} ${cell.area} ${cell.output}=${functionOf(cell)};\n${pinLines(cell)}`)
    .join('');
}

/** ABC knows a constant only as a whole function, so one within a function is made from a pin. */
function functionOf({ formula, inputs }: Cell): string {
  const [first] = inputs;
  if (first === undefined) return `CONST${evaluateFormula(formula, () => 0) & 1}`;
  return foldFormula<string>(formula, {
    pin: (pin) => inputs[pin]!,
    constant: (value) => `(${first}${value ? SIGNS.or : SIGNS.and}!${first})`,
    not: (operand) => `!${operand}`,
    gate: (op, operands) => `(${operands.join(SIGNS[op])})`,
  });
}

function pinLines({ inputs, timing }: Cell): string {
  return timing
    .map(
      ({ load, delay, slope }, pin) =>
        `  PIN ${inputs[pin]!} UNKNOWN ${load} 999 ${delay} ${slope} ${delay} ${slope}\n`,
    )
    .join('');
}
