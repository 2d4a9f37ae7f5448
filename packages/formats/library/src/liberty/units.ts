import { fail } from '@decksmith/source';
import { decimal } from '../words.ts';
import type { Group } from './groups.ts';
import { choice, refuse } from './values.ts';

/** A time in the library is `scale` units. */
interface TimeUnit {
  readonly unit: string;
  readonly scale: number;
}

/** Libraries that share a file must share their units, since their cells will drive each other. */
export function unitOfTime(libraries: readonly Group[]): TimeUnit {
  const first = libraries[0]!;
  const stranger = libraries.find((library) => unitsOf(library) !== unitsOf(first));
  if (stranger) {
    fail('unsupported', stranger.span, 'this library has other units of time or load than the first in the file', {
      hint: 'keep it in a file of its own',
    });
  }
  return timeUnitOf(first);
}

function unitsOf(library: Group): string {
  const { unit, scale } = timeUnitOf(library);
  const load = choice(library, 'capacitive_load_unit').split(' ');
  return [scale, unit, ...load.map((word) => decimal(word) ?? word)].join(' ');
}

function timeUnitOf(library: Group): TimeUnit {
  const [, count = '', unit] = /^([\d.]*) ?([fpnum]s)$/.exec(choice(library, 'time_unit') || '1ns') ?? [];
  const scale = decimal(count || '1');
  return unit && scale ? { unit, scale } : refuse(library, 'time_unit', 'a unit such as "1ns" or "10ps"');
}
