/** Random BOLT circuits of gates that leave no X: there is no loop, and strengths decide every shared node. */
import type { Dice, RandomDeck } from './dice.ts';

interface Module {
  readonly name: string;
  readonly inputs: number;
  readonly outputs: number;
  readonly text: string;
}

const GATES = ['AND', 'NAND', 'OR', 'NOR', 'XOR', 'XOR', 'XNOR'];
/** The strengths of the gates on one node: one alone, a wired AND, a wired OR, and one that always wins. */
const STRENGTHS = [[''], [''], [''], ['RR'], ['RA', 'RA'], ['AR', 'AR', 'AR'], ['RR', 'AA'], ['FA', 'RR']];

export function randomBolt(dice: Dice): RandomDeck {
  const modules: Module[] = [];
  dice.some(1, 1 + dice.size, () => modules.push(moduleOf(dice, modules)));
  return { text: `${dice.shuffled(modules.map(({ text }) => text)).join('\n')}\n` };
}

/** It invokes the last of the earlier ones, so the very last is the top. */
function moduleOf(dice: Dice, earlier: readonly Module[], mayEmbed = true): Module {
  const inputs = dice.some(3, 4 + dice.size, () => dice.name('a'));
  const nodes = [...inputs];
  const parts: string[] = [];
  const comma = dice.pick([' ', ' ', ', ']);
  const operands = (count: number): string => {
    const unused = dice.shuffled([...nodes]);
    const operand = (at: number): string =>
      dice.chance(0.04) ? dice.pick(['VDD', 'VSS', 'VCC', 'GND']) : unused[at % unused.length]!;
    return dice.some(count, count, operand).join(comma);
  };
  const gate = (): void => {
    const node = dice.name('n');
    for (const strength of dice.pick(STRENGTHS)) {
      const count = dice.pick([1, 2, 2, 2, 3, 4]);
      const type = dice.pick(count > 1 ? GATES : ['INVR', 'INVR', 'BUF']);
      parts.push(`${node} .${type} ${operands(count)}${strength && ` (STR='${strength}')`};`);
    }
    nodes.push(node);
  };
  const invoke = ({ name, inputs: count, outputs }: Module): void => {
    const results = dice.some(outputs, outputs, () => dice.name('y'));
    parts.push(`${results.join(comma)} .${name} ${operands(count)}${dice.maybe(0.1, " (STR='RR')")};`);
    nodes.push(...results);
  };

  const embedded = mayEmbed && dice.has(0.15) ? [moduleOf(dice, [], false)] : [];
  dice.some(1, 3 * dice.size, gate);
  for (const module of [...embedded, ...earlier.slice(-1)]) invoke(module);
  if (earlier.length && dice.chance(0.3)) invoke(dice.pick(earlier));
  dice.some(2, 4 * dice.size, gate);

  const outputs = nodes
    .slice(inputs.length)
    .filter((node) => nodes.indexOf(node) >= nodes.length - 2 || dice.chance(0.5));
  const name = dice.name('CELL');
  const text = [
    `MODULE ${outputs.join(comma)} .${name} ${inputs.join(comma)};`,
    ...embedded.map((module) => module.text),
    '  BEGIN',
    ...dice.shuffled(parts).map((part) => `    ${part}`),
    '  END;',
  ].join('\n');
  return { name, inputs: inputs.length, outputs: outputs.length, text };
}
