/** Damage that reads without an error: a name that has become another. */
import type { Design } from '@decksmith/ir';
import { type Diagnostic, LIKENESS, limits, skeletonOf, slipsBetween, type SourceFile } from '@decksmith/source';
import { Page, type Word } from './page.ts';
import type { Spelling } from './spelling.ts';

/** Shorter names often differ by one letter on purpose. */
const SHORTEST_NEAR_MISS = 4;

/** Warns of each name that is written only once, and looks like another. */
export function warnOfTwins(file: SourceFile, design: Design, spelling: Spelling): Diagnostic[] {
  const suspects = spelling.hasImplicitNets ? undefined : twinsAmong(design);
  if (suspects?.size === 0) return [];
  const page = new Page(file.text, spelling);
  const names = [...page.words.values()]
    .map(([first]) => first!)
    .filter(({ text }) => /\D/.test(text) && (suspects?.has(text.toUpperCase()) ?? true));
  const alike = new Map<string, Word[]>();
  for (const name of names)
    for (const key of keysOf(name.text, spelling)) {
      const group = alike.get(key) ?? [];
      if (group.length < 8) alike.set(key, [...group, name]);
    }

  const warnings: Diagnostic[] = [];
  for (const { text, start, end } of names) {
    if (page.uses(text) > 1 || page.isKeyword(text) || warnings.length >= limits.diagnostics) continue;
    const twin = keysOf(text, spelling)
      .flatMap((key) => alike.get(key)!)
      .find((other) => isDamaged(text, other.text, page));
    if (!twin) continue;
    warnings.push({
      severity: 'warning',
      code: 'similar-name',
      span: file.span(start, end),
      message: `${text} is written only here, and looks like ${twin.text}`,
      related: [{ span: file.span(twin.start, twin.end), message: 'this is another name' }],
      hint: `did you mean ${twin.text}? If they are two, rename one`,
    });
  }
  return warnings;
}

/** The design's names that share their skeleton with another. Nearly always there is none, and the text needs no look. */
function twinsAmong({ facilities, aliases }: Design): Set<string> {
  const firsts = new Map<string, string>();
  const twins = new Set<string>();
  for (const name of new Set([...facilities, ...aliases].map(({ localName }) => localName.toUpperCase()))) {
    const first = firsts.get(skeletonOf(name));
    if (first === undefined) firsts.set(skeletonOf(name), name);
    else twins.add(first).add(name);
  }
  return twins;
}

/** Names that may be one share a key: the skeleton, which for a net may also lack a letter that is at neither end. */
function keysOf(name: string, { hasImplicitNets }: Spelling): string[] {
  const skeleton = skeletonOf(name);
  const inner = hasImplicitNets && name.length >= SHORTEST_NEAR_MISS ? [...name.slice(1, -1)] : [];
  const shorter = inner.flatMap((sign, at) =>
    /[a-z]/i.test(sign) ? skeleton.slice(0, at + 1) + skeleton.slice(at + 2) : [],
  );
  return [skeleton, ...shorter];
}

function isDamaged(name: string, twin: string, page: Page): boolean {
  if (page.keyOf(name) === page.keyOf(twin) || name.toUpperCase() === twin.toUpperCase()) return false;
  const isOnlyOnce = page.uses(twin) === 1;
  // Of two that are both written once, only one is reported.
  if (name.length !== twin.length) return !isOnlyOnce || name.length < twin.length;
  if (skeletonOf(name) !== skeletonOf(twin) || name.length < 2 || slipsBetween(name, twin) >= LIKENESS.similar)
    return false;
  return !isOnlyOnce || (page.oddnessOf(name) - page.oddnessOf(twin) || (name < twin ? 1 : -1)) > 0;
}
