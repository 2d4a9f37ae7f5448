import type { Random } from '@decksmith/source';

type Holder = Record<string | number, unknown>;

interface Place {
  readonly holder: Holder;
  readonly key: string | number;
}

const ODD_VALUES = [null, true, -1, 0.5, 4097, 2 ** 31, 2 ** 53 - 1, '', '1', '__proto__', 'a b', 'A\n', [], {}];

/** A JSON text with a few values changed, mostly so that its schema still accepts it. */
export function mutateJson(text: string, random: Random): string {
  const root = JSON.parse(text) as Holder;
  const places = placesIn(root);
  for (let left = 1 + random.below(3); left > 0; left--) change(places, random);
  return JSON.stringify(root);
}

/** By role, which is the last two keys on the way. Values of one role can stand in for each other. */
function placesIn(root: Holder): Map<string, Place[]> {
  const places = new Map<string, Place[]>();
  const visit = (holder: Holder, outer: string): void => {
    for (const [name, value] of Object.entries(holder)) {
      const key = Array.isArray(holder) ? Number(name) : name;
      const role = typeof key === 'number' ? `${outer}[]` : `${outer.replace(/^.*\./, '')}.${key}`;
      if (!places.has(role)) places.set(role, []);
      places.get(role)!.push({ holder, key });
      if (typeof value === 'object' && value !== null && key !== 'files' && key !== 'span')
        visit(value as Holder, role);
    }
  };
  visit(root, '');
  return places;
}

/** Each role is as likely as any other, however few places it has. */
function change(places: ReadonlyMap<string, Place[]>, random: Random): void {
  const alike = random.pick([...places.values()]);
  const { holder, key } = random.pick(alike);
  const other = random.pick(alike);
  const [value, borrowed] = [holder[key], structuredClone(other.holder[other.key])];
  const way = random.below(10);
  if (way === 0) holder[key] = structuredClone(random.pick(ODD_VALUES));
  else if (way === 1 && Array.isArray(holder)) holder.splice(key as number, 1);
  else if (way === 2 && Array.isArray(holder)) holder.splice(key as number, 0, borrowed);
  else if (way <= 2) Reflect.deleteProperty(holder, key);
  else if (way <= 6 && typeof value === 'number')
    holder[key] = random.pick([value + 1, value - 1, 0, random.below(40)]);
  else if (typeof value === 'boolean') holder[key] = !value;
  else if (way === 3 && Array.isArray(value)) holder[key] = [];
  else holder[key] = borrowed;
}
