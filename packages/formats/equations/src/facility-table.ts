import { type Design, type Facility, type Named, rangeLength, shapeText } from '@decksmith/ir';
import type { ExpressionWriter } from './expression.ts';

/**
 * One declaration a line, each followed by a comment that says what it is.
 * @param stateRegisters Registers that an automaton's head declares. Like states, they are only listed here.
 */
export function facilityTable(design: Design, stateRegisters: ReadonlySet<number>, writer: ExpressionWriter): string[] {
  const { tags, comment } = writer.signs;
  const outputs = new Set(design.outputs.map(({ name }) => name));
  const pins = new Map<number, string>();
  for (const { name, inputs, outputs: driven } of design.elements) {
    for (const id of inputs) pins.set(id, `to element ${name}`);
    for (const id of driven) pins.set(id, `from element ${name}`);
  }
  const hasPeriods = design.facilities.some((facility) => facility.kind === 'clock' && facility.period > 1);
  const remarksOn = ({ name, localName, block }: Named, ...kind: (string | undefined)[]): string => {
    const { kind: blockKind, name: blockName } = design.blocks[block]!;
    const place = block === 0 ? undefined : `${localName === name ? '' : `${localName} `}in ${blockKind} ${blockName}`;
    return [...kind, outputs.has(name) ? 'output' : undefined, place].filter(Boolean).join(', ');
  };

  const declare = (facility: Facility, id: number): [string, string] => {
    const declarator = facility.name + shapeText(facility.shape);
    switch (facility.kind) {
      case 'input':
        return [
          `${tags[facility.declaredAs === 'terminal' ? 'entrance' : facility.declaredAs]} ${declarator}.`,
          'input',
        ];
      case 'terminal':
        return [`${tags.terminal} ${declarator}.`, facility.generated ? 'generated terminal' : 'terminal'];
      case 'register': {
        const start = facility.initial ? `, starts at ${facility.initial}` : '';
        if (stateRegisters.has(id)) return [comment(declarator), `state register${start}`];
        return facility.latch
          ? [`${tags.latch} ${declarator}.`, `latch${start}`]
          : [`${tags.register} ${declarator}.`, `register${start}`];
      }
      case 'memory': {
        const [bits = { left: 1, right: 1 }] = facility.shape;
        const [first, sign] = writer.isFujitsu ? [0, ','] : [1, ':'];
        const isPlain = bits.left === first && bits.right >= first;
        const size = isPlain ? `${sign}${rangeLength(bits)}` : `,${bits.left}:${bits.right}`;
        return [`${tags.memory} ${facility.name}(${facility.words}${size}).`, 'memory'];
      }
      case 'state':
        return [comment(facility.name), `state ${facility.code}`];
      case 'clock': {
        const phases = facility.width > 1 ? `$${facility.width}$` : '';
        return [`${tags.clock} ${facility.name}${hasPeriods ? `(${facility.period})` : ''}${phases}.`, 'clock'];
      }
      case 'delay':
        return [`${tags.delay} ${facility.name}(${facility.cycles}).`, 'delay'];
    }
  };

  const rows = design.facilities.flatMap((facility, id): [string, string][] => {
    if (facility.kind === 'terminal' && facility.isRemoved) return [];
    const [text, kind] = declare(facility, id);
    return [[text, remarksOn(facility, kind, pins.get(id))]];
  });
  for (const alias of design.aliases) {
    rows.push([
      `${tags.identifier} ${alias.name}${shapeText(alias.shape)} = ${writer.write(alias.value)}.`,
      remarksOn(alias, 'identifier'),
    ]);
  }
  const column = Math.min(
    40,
    rows.reduce((most, [text]) => Math.max(most, text.length), 0),
  );
  return rows.map(([text, remarks]) => `${text.padEnd(column)}  ${writer.isFujitsu ? comment(remarks) : remarks}`);
}
