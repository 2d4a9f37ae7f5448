/** Lets users name overlays and aliases in options, though the description itself cannot use an alias. */
import { asRefs, concat, type Expr, type Overlay } from '@decksmith/ir';
import { limits } from '@decksmith/source';
import { isBelowRef, storageOf } from './carriers.ts';
import type { Context } from './context.ts';
import { type Entity, everyEntity, has } from './entities.ts';
import { readPlace } from './places.ts';
import { sizeOf, wordAt } from './storage.ts';

/** Adds those that lie in registers to the design, and returns those that lie in memories. */
export function nameOverlays(root: Entity, context: Context): Overlay[] {
  const entities = everyEntity(root);
  const taken = new Set(entities.map(({ name }) => name));
  const overlays: Overlay[] = [];
  for (const entity of entities) {
    const { structure, head, block, body } = entity;
    const isMapped = body?.kind === 'mapping';
    if (!structure || has(entity, 'REF') || (isMapped && isBelowRef(entity))) continue;
    const { alias, span } = head.name;
    const names = isMapped ? [entity.name] : [];
    if (alias && /^[A-Z]/.test(alias) && !taken.has(alias)) names.push(alias);
    if (alias) taken.add(alias);
    if (names.length === 0) continue;

    const storage = storageOf(entity, new Map(), context);
    const { words, shape, count } = structure;
    const read = (position: number): Expr => readPlace(wordAt(storage, position), (word) => word);
    const all =
      !storage.stride && sizeOf(storage) <= limits.width ? Array.from({ length: count }, (_, at) => read(at)) : [];
    const value = all.length > 0 ? concat(all) : undefined;
    for (const localName of names) {
      if (value && asRefs(value))
        context.builder.addAlias(
          { localName, block, span, shape: words ? (shape[0] ? [words, shape[0]] : [words]) : shape },
          value,
        );
      else if (storage.stride ?? value)
        overlays.push({ localName, block, shape, words, values: value ? all : [read(0)], stride: storage.stride ?? 0 });
    }
  }
  return overlays;
}
