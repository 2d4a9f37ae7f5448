import { genericFlipFlop, type Library } from '@decksmith/logic';
import { SourceFile } from '@decksmith/source';
import { readGenlib } from './genlib.ts';

const PINS = ['A', 'B', 'C', 'D', 'E', 'F', 'G', 'H'];

/** A family's last digit but one is its number of inputs. */
const FAMILIES = [
  { first: 1100, sign: '+', inverted: true },
  { first: 1200, sign: '*', inverted: true },
  { first: 1600, sign: '*', inverted: false },
  { first: 1700, sign: '+', inverted: false },
];
const WIDTHS_BY_INPUTS = [
  [2, 5.8],
  [3, 7.7],
  [4, 9.6],
] as const;

type Row = readonly [number: number, width: number, formula: string];

const OTHERS: readonly Row[] = [
  [1310, 3.9, '!A'],
  [1800, 17.2, '!(A*B + C*D + E*F + G*H)'],
  [1840, 11.6, '!(C*(A*B + D*E))'],
  [1860, 13.7, '!(A*B + E + F + C*D)'],
  [1870, 9.6, '!(A*B + C*D)'],
  [1880, 14.9, '!(C*D*E + B*E + A)'],
  [1890, 16.9, '!(A*B + C*D + E*F)'],
  [2310, 7.8, 'A*!B + !A*B'],
];

/**
 * The cells of Table 1 in Shiva, "DDL System: Final Report", with their widths in mils as areas. The table has no
 * ties and no buffer: the ties here are free, and BUF stands for two inverters.
 */
export function cadatLibrary(): Library {
  const simple = FAMILIES.flatMap(({ first, sign, inverted }) =>
    WIDTHS_BY_INPUTS.map(([inputs, width]): Row => [
      first + 10 * inputs,
      width,
      `${inverted ? '!' : ''}(${PINS.slice(0, inputs).join(sign)})`,
    ]),
  );
  const numbered = [...simple, ...OTHERS].map(([number, width, formula]) => gate(`C${number}`, width, formula, 1));
  const ties = ['GATE ZERO 0 Y=CONST0;', 'GATE ONE 0 Y=CONST1;'];
  const text = [...ties, gate('BUF', 7.8, 'A', 2), ...numbered.sort()].join('\n');
  return {
    ...readGenlib(new SourceFile('cadat', text)),
    name: 'cadat',
    flipFlops: [{ ...genericFlipFlop(false), name: 'C1830', spelling: 'C1830', inverted: 'QN' }],
    areaUnit: 'mils',
  };
}

function gate(name: string, width: number, formula: string, delay: number): string {
  const pins = PINS.filter((pin) => formula.includes(pin)).map(
    (pin) => `PIN ${pin} UNKNOWN 1 999 ${delay} 0 ${delay} 0`,
  );
  return `GATE ${name} ${width} Y=${formula}; ${pins.join(' ')}`;
}
