import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/**
 * The one name of the place that a path leads to, whether or not anything is there yet. Links are followed before `..`
 * is, as the system does, and `..` undoes a folder that is still to be made.
 */
export function destinationOf(path: string): string {
  if (existsSync(path) || dirname(path) === path) return realpathSync.native(path);
  const place = join(destinationOf(dirname(path)), basename(path));
  return existsSync(place) ? realpathSync.native(place) : place;
}

/** The place itself if it exists, or else the nearest one above it that does. */
export const nearestExisting = (place: string): string =>
  existsSync(place) || dirname(place) === place ? place : nearestExisting(dirname(place));

export function isSamePlace(first: string, second: string): boolean {
  try {
    return destinationOf(first) === destinationOf(second);
  } catch {
    // A pipe has no real path.
    return first === second;
  }
}
