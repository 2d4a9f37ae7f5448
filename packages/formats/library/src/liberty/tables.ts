import { fail, plural } from '@decksmith/source';
import type { Group } from './groups.ts';
import { choice, numbersOf, wordsOf } from './values.ts';

/** A time, from the slew of the inputs and the load on the output. */
export type Curve = (slew: number, load: number) => number;

interface Axis {
  readonly variable: string;
  readonly points: readonly number[];
}

const LOADS = ['total_output_net_capacitance', 'output_net_pin_cap'];

/** A lookup table, which is interpolated between its points and extrapolated beyond them, as timing tools do. */
export function readTable(table: Group, templates: ReadonlyMap<string, Group>): Curve | undefined {
  const attribute = table.attributes.get('values');
  const values = attribute ? numbersOf(attribute) : [];
  if (!values.length) return undefined;
  const template = templates.get(wordsOf(table).join(' '));
  const axes = template && values.length > 1 ? axesOf(table, template) : [];
  // With no template nothing tells which axis is which, so the middle of the table stands for all of it.
  if (!axes.length) return () => values[values.length >> 1]!;
  const size = axes.reduce((product, { points }) => product * points.length, 1);
  if (size !== values.length) {
    fail(
      'syntax',
      attribute!.span,
      `the table has ${plural(values.length, 'value')}, but its indexes call for ${size}`,
      {
        hint: 'give a row for each point of index_1, with a value for each point of index_2',
      },
    );
  }
  return (slew, load) => {
    const lookUp = (depth: number, row: number): number => {
      const axis = axes[depth];
      if (!axis) return values[row]!;
      const { variable, points } = axis;
      const first = row * points.length;
      const at = variable.endsWith('_transition') ? slew : LOADS.includes(variable) ? load : points[0]!;
      let low = 0;
      while (low + 2 < points.length && points[low + 1]! < at) low++;
      const width = (points[low + 1] ?? points[low]!) - points[low]!;
      const below = lookUp(depth + 1, first + low);
      return width ? below + ((lookUp(depth + 1, first + low + 1) - below) * (at - points[low]!)) / width : below;
    };
    return lookUp(0, 0);
  };
}

function axesOf(table: Group, template: Group): Axis[] {
  return [1, 2, 3].flatMap((axis) => {
    const variable = choice(template, `variable_${axis}`);
    const index = table.attributes.get(`index_${axis}`) ?? template.attributes.get(`index_${axis}`);
    return variable && index ? { variable, points: numbersOf(index) } : [];
  });
}
