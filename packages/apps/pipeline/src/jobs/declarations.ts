/** TypeScript's view of an imported deck: the names that its simulator takes. */
import { type Design, Directory, entryOf, type Expr, type Named, pathOf, storageOf } from '@decksmith/ir';

/** The first line, by which a file is known to be ours to replace. */
export const DECLARATIONS_MARK = '// Written by Decksmith from the deck beside it.';

/** Where `allowArbitraryExtensions` looks: `cpu.ddl` has `cpu.d.ddl.ts`. Undefined for a name with no extension. */
export function declarationsPathOf(deck: string): string | undefined {
  const [, stem, extension] = /^(.*[^\\/])\.([^.\\/]+)$/s.exec(deck) ?? [];
  return stem && `${stem}.d.${extension!}.ts`;
}

export function declarationsOf(design: Design): string {
  const directory = new Directory(design);
  const isOwn = (facility: Design['facilities'][number]): boolean => !('generated' in facility && facility.generated);
  const spellings = (named: Named): string[] => [
    named.name,
    named.label ?? named.name,
    named.localName,
    pathOf(design, named),
  ];
  const candidates = new Set([
    ...[...design.facilities.filter(isOwn), ...design.aliases, ...design.outputs].flatMap(spellings),
    ...design.blocks.flatMap(({ kind, name }) => (kind === 'automaton' ? name : [])),
    ...(design.overlays ?? []).flatMap((overlay) => [overlay.localName, pathOf(design, overlay)]),
  ]);
  const firstWords = new Map<string, number>();
  for (const facility of design.facilities)
    if (facility.kind === 'memory') for (const name of spellings(facility)) firstWords.set(name, facility.first ?? 0);
  for (const overlay of design.overlays ?? [])
    if (overlay.words)
      for (const name of [overlay.localName, pathOf(design, overlay)]) firstWords.set(name, overlay.words.left);

  const canSet = (target: Expr): boolean =>
    !!(entryOf(design, { target, value: 1n }) ?? storageOf(design, target, (word) => word));
  const values = [...candidates].flatMap((name) => {
    const value = directory.select(name);
    return 'problem' in value ? [] : { name, isSettable: canSet(value), isWide: value.width > 1 && !design.circuit };
  });
  const arrays = [...firstWords].flatMap(([name, first]) =>
    'problem' in directory.select(`${name}[${first}]`) ? [] : name,
  );
  const names = (list: typeof values): string[] => {
    const wide = list.filter(({ isWide }) => isWide).map(({ name }) => name);
    return [...list.map(({ name }) => JSON.stringify(name)), ...(wide.length ? [`Bits<${union(wide)}>`] : [])];
  };
  const settable = [
    ...names(values.filter(({ isSettable }) => isSettable)),
    ...(arrays.length ? [`Word<${union(arrays)}>`] : []),
  ];
  const alternatives = (list: string[]): string => list.map((one) => `\n  | ${one}`).join('') || ' never';
  return `${DECLARATIONS_MARK}
import type { Port, Simulator, SimulatorOptions } from 'decksmith';

type Bits<Name extends string> = \`\${Name}(\${string})\`;
type Word<Name extends string> = \`\${Name}[\${number}]\`;

export type Settable =${alternatives(settable)};
export type Readable =${alternatives(['Settable', ...names(values.filter(({ isSettable }) => !isSettable))])};

export const name: string;
export const inputs: readonly (Port & { readonly name: Settable })[];
export const outputs: readonly (Port & { readonly name: Readable })[];
export function createSimulator(options?: SimulatorOptions<Settable>): Simulator<Settable, Readable>;
export default createSimulator;
export {};
`;
}

const union = (names: readonly string[]): string => names.map((name) => JSON.stringify(name)).join(' | ');
