import type { Stage } from '@decksmith/plugin';
import { printable } from '@decksmith/source';
import { Fault, isObject, type Path, pathText, Walk } from './codec/walk.ts';
import { fromDocument, toDocument } from './document.ts';

/** What is wrong with data that may be anything at all. It is judged as its saved file would be, without the text. */
export function faultOf(stage: Stage): string | undefined {
  const origins = new Map<unknown, Path>();
  const walk = new Walk(origins);
  let document: unknown;
  try {
    document = toDocument(stage, walk);
    fromDocument(document);
    return undefined;
  } catch (error) {
    if (error instanceof Fault) return printable(`at ${placeOf(error.path, document, origins)}, ${error.message}`);
    // A getter or a proxy may throw anything.
    return `at ${pathText(walk.path)}, the value cannot be read`;
  }
}

/** Memory has no tables, so a row goes by the place that first uses it. */
function placeOf(path: Path, document: unknown, origins: ReadonlyMap<unknown, Path>): string {
  let value = document;
  for (const [at, step] of path.entries()) {
    value = (value as Record<string | number, unknown> | undefined)?.[step];
    const origin = origins.get(value);
    if (!origin || !isObject(value)) continue;
    const name = value.op ?? value.name ?? (isObject(value.shell) ? value.shell.name : undefined);
    const within = `${JSON.stringify(name)} under ${pathText(origin)}`;
    return at + 1 < path.length ? `${pathText(path.slice(at + 1))} of ${within}` : within;
  }
  return pathText(path);
}
