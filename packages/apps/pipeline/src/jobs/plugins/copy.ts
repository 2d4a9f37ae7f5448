/**
 * A deep copy, in which what was shared stays shared. Spans are not copied. A plug-in is given one, since a pass that
 * changed its input in place would otherwise be checked against its own work.
 */
export function copyOf<Data>(data: Data): Data {
  const copies = new Map<unknown, object>();
  const copy = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null || ('file' in value && 'start' in value)) return value;
    if (ArrayBuffer.isView(value)) return (value as Int32Array).slice();
    if (!copies.has(value)) copies.set(value, blankLike(value));
    return copies.get(value);
  };
  const root = copy(data) as Data;
  // A map's iterator also visits what is added on the way, so nothing here recurses.
  for (const [original, blank] of copies) {
    if (blank instanceof Map) for (const [key, item] of original as typeof blank) blank.set(key, copy(item));
    else
      for (const [key, item] of Object.entries(original as object))
        (blank as Record<string, unknown>)[key] = copy(item);
  }
  return root;
}

function blankLike(value: object): object {
  if (Array.isArray(value)) return [];
  return Symbol.toStringTag in value ? new Map() : (Object.create(Object.getPrototypeOf(value) as object) as object);
}
