/** Random Qudos designs. A gate reads only what is driven already, and a flip-flop anything, so there is no loop. */
import { type Dice, type RandomDeck, type Signal, widthOf } from './dice.ts';

interface Definition {
  readonly name: string;
  /** The numbers of its pins, apart from the clock. */
  readonly inputs: number;
  readonly outputs: number;
  readonly isClocked: boolean;
  readonly text: string;
}

const GATES = ['AND', 'NAND', 'OR', 'NOR', 'XOR', 'XOR', 'XNOR', 'XNOR'];
/** With the number of pins after the clock. */
const FLIP_FLOPS = { XiDFFd: 0, XiINFFd: 0, XiOUTFFd: 0, XiDFFrd: 1, XiDFFce: 1 };

const declared = ({ name, left, right }: Signal): string => `${name}[${left}..${right}]`;
const textOf = (field: Signal): string => (widthOf(field) > 1 ? declared(field) : `${field.name}[${field.left}]`);
const eachOf = ({ name, left, right }: Signal): string => `${name}[${left === right ? left : `${left}-${right}`}]`;
const pinsOf = (signals: readonly Signal[]): number => signals.reduce((sum, signal) => sum + widthOf(signal), 0);

export function randomQudos(dice: Dice): RandomDeck {
  const definitions: Definition[] = [];
  dice.some(1, 1 + dice.size, () => definitions.push(definitionOf(dice, definitions)));
  const texts = dice.shuffled(definitions.map(({ text }) => text));
  return { text: `${dice.maybe(0.2, 'DEF XiINV (a: IN; q: IO); BEGIN END;\n')}${texts.join('\n')}\n` };
}

/** It uses the last of the earlier ones, so the very last is the top. */
function definitionOf(dice: Dice, earlier: readonly Definition[]): Definition {
  const inputs = dice.some(2, 3, () => dice.signal('in', dice.between(2, 2 + dice.size)));
  const stored = dice.some(0, 1 + dice.size, () => dice.signal('q', dice.between(2, 2 + dice.size)));
  const isClocked = stored.length > 0 || earlier.some((one) => one.isClocked);
  const known = [...inputs, ...stored];
  const instances: string[] = [];
  const clock = isClocked && dice.chance(0.3) ? 'buffered' : 'clock';
  if (clock === 'buffered') instances.push('Clock := XiGCLK (clock, buffered);');

  const recent = (): Signal[] => (dice.chance(0.3) ? known.slice(-2) : known);
  const pins = (count: number): string[] => dice.fields(recent(), count).map(textOf);
  /** One pin of each copy: its own element of a bus if there is one so wide, or the same signal for all. */
  const pinOf = (copies: number): string => {
    const field = dice.field(dice.pick(recent()), copies);
    return eachOf(widthOf(field) === copies ? field : dice.field(field, 1));
  };
  const copy = (type: string, output: Signal, others: readonly string[]): void => {
    const range = widthOf(output) > 1 ? `[0-${widthOf(output) - 1}]` : '';
    instances.push(`${dice.name('Part')}${range} := ${type} (${[...others, eachOf(output)].join(', ')});`);
  };
  const gates = (): void => {
    const [output, count] = [dice.signal('w'), dice.chance(0.1) ? dice.between(4, 8) : dice.pick([1, 2, 2, 2, 3])];
    const type = count > 1 ? `Xi${dice.pick(GATES)}${count}` : dice.pick(['XiINV', 'XiINV', 'XiIBUF', 'XiOBUF']);
    copy(
      type,
      output,
      dice.some(count, count, () => pinOf(widthOf(output))),
    );
    known.push(output);
  };
  const use = ({ name, inputs: count, outputs, isClocked: needsClock }: Definition): void => {
    const output = dice.signal('y', outputs);
    const given = [...pins(count), ...(needsClock ? [clock] : []), output.name];
    instances.push(`${dice.name('Use')} := ${name} (${given.join(', ')});`);
    known.push(output);
  };

  dice.some(1, 2 * dice.size, gates);
  if (earlier.length) use(earlier.at(-1)!);
  if (earlier.length && dice.chance(0.3)) use(dice.pick(earlier));
  dice.some(2, 2 + dice.size, gates);
  for (const register of stored) {
    const [type, more] = dice.pick(Object.entries(FLIP_FLOPS));
    copy(type, register, [pinOf(widthOf(register)), clock, ...pins(more)]);
  }
  if (dice.chance(0.1)) instances.push(`Map := XiCLBMAP5i2o (${pins(3).join(', ')});`);

  const driven = known.slice(inputs.length);
  const outputs = driven.filter((_, at) => at >= driven.length - 2 || dice.chance(0.5));
  const locals = driven.filter((signal) => !outputs.includes(signal)).map(declared);
  if (clock === 'buffered') locals.push(clock);
  const name = dice.name('BLOCK');
  const ports = [...inputs.map(declared), ...(isClocked ? ['clock'] : [])];
  const text = [
    `DEF ${name} (${ports.join(', ')}: IN; ${outputs.map(declared).join(', ')}: IO);`,
    ...(locals.length ? [`${locals.join(', ')}: IO;`] : []),
    'BEGIN',
    ...dice.shuffled(instances).map((line) => `  ${line}`),
    'END;',
  ].join('\n');
  return { name, inputs: pinsOf(inputs), outputs: pinsOf(outputs), isClocked, text };
}
