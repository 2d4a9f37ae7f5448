import { readSymbol, readValue } from '@decksmith/format-trace';
import {
  type Alias,
  asRefs,
  type Design,
  Directory,
  type Equations,
  type Expr,
  type Facility,
  maskOf,
  ones,
  type ParsedDeck,
  placeParts,
  type Setting,
  symbolsOf,
} from '@decksmith/ir';
import type { LanguageOptions } from '@decksmith/plugin';
import type { ScheduleOptions } from '@decksmith/schedule';
import { type SourceFile, UsageError } from '@decksmith/source';
import { fillingOf, type GivenImage } from './images.ts';
import { DEFAULT_LANGUAGE } from './languages.ts';
import { BUILT_IN, type Registry } from './registry.ts';
import { resolved, valueFor } from './values.ts';

export { resolved };

export interface LoadOptions extends LanguageOptions {
  /** The default is DDL. */
  readonly language?: string | undefined;
  readonly registry?: Registry | undefined;
  /** The outputs, in place of the deck's own. */
  readonly observe?: readonly string[] | undefined;
  /** Starting values of registers and memory words, and values of inputs for a simulation. A text is a symbol. */
  readonly set?: readonly (readonly [string, bigint | string])[] | undefined;
  /** How often data may send a loop round, or a recursion deeper, in a design that is built. */
  readonly unroll?: number | undefined;
  /** For a deck with processes. With `handshake`, outputs tell when one of their cycles starts and when they have stopped. */
  readonly scheduling?: (ScheduleOptions & { readonly handshake?: boolean | undefined }) | undefined;
  /** Memory images, by memory. */
  readonly images?: readonly (readonly [string, GivenImage])[] | undefined;
}

export interface Loaded extends ParsedDeck, Pick<LoadOptions, 'unroll' | 'scheduling'> {
  /** The values that `set` gave to inputs. */
  readonly inputs: readonly (Setting & { readonly name: string })[];
  /** Those that it gave to storage. They are in the design already. */
  readonly settled: readonly Setting[];
  /** What a saved file held, where the design is only a view of that. */
  readonly equations?: Equations;
}

/** Reads a deck and applies the options that change its design. */
export function load(file: SourceFile, options: LoadOptions = {}): Loaded {
  const { registry = BUILT_IN, language = DEFAULT_LANGUAGE.name } = options;
  return loadedFrom(() => registry.language(language)!.read(file, options), options);
}

export function loadedFrom(read: () => ParsedDeck, options: LoadOptions): Loaded {
  const { unroll, scheduling } = options;
  const { readPorts = 1 } = scheduling ?? {};
  if (!(Number.isSafeInteger(readPorts) && readPorts > 0))
    throw new UsageError('a memory needs a whole number of read ports, and at least one');
  if (unroll !== undefined && !(Number.isSafeInteger(unroll) && unroll >= 0))
    throw new UsageError('the limit on unrolling must be a whole number');
  return { ...withOptions(read(), options), unroll, scheduling };
}

export function withOptions(deck: ParsedDeck, options: LoadOptions): Loaded {
  const directory = new Directory(deck.design);
  const facilities = [...deck.design.facilities];
  for (const [name, image] of options.images ?? []) {
    const { facility, contents, wordAt } = fillingOf(name, resolved(directory.find(name)).value, facilities, image);
    const memory = facilities[facility]!;
    if (memory.kind === 'memory')
      facilities[facility] = { ...memory, contents: new Map([...memory.contents, ...contents]) };
    else for (const [address, word] of contents) setInitial(facilities, name, wordAt(address), word);
  }
  const settled: Setting[] = [];
  const inputs = (options.set ?? []).flatMap(([name, given]) => {
    const target = resolved(directory.select(name));
    const value = valueFor(name, given, target, deck.design);
    if (asRefs(target)?.every(({ facility }) => facilities[facility]!.kind === 'input'))
      return [{ name, target, value }];
    setInitial(facilities, name, target, value);
    settled.push({ target, value });
    return [];
  });
  const outputs = options.observe ? observed(options.observe, directory, facilities) : deck.design.outputs;
  const twin = deck.twoValued && { twoValued: twinWith(deck.twoValued, options) };
  return { ...deck, design: { ...deck.design, facilities, outputs }, ...twin, inputs, settled };
}

/** An unknown starting value leaves the twin's as it is, since any value will do in its place. */
function twinWith(design: Design, options: LoadOptions): Design {
  const directory = new Directory(design);
  const set = options.set?.filter(([name, given]) => {
    const target = directory.select(name);
    if ('problem' in target) return false;
    const symbols = symbolsOf(design, target);
    return symbols ? readSymbol(`${given}`, symbols) !== undefined : readValue(`${given}`) !== undefined;
  });
  return withOptions({ design, diagnostics: [] }, { ...options, set }).design;
}

function setInitial(facilities: Facility[], name: string, target: Expr, value: bigint): void {
  const refuse = (): never => {
    throw new UsageError(
      `${name} cannot be set, since the design computes it`,
      'set an input, a register, a delay or a memory word',
    );
  };
  if (target.op === 'concat') {
    for (const { part, offset } of placeParts(target.parts))
      setInitial(facilities, name, part, (value >> BigInt(offset)) & ones(part.width));
    return;
  }
  if (target.op === 'read') {
    const memory = facilities[target.memory]!;
    if (memory.kind !== 'memory' || target.address.op !== 'const') return refuse();
    const [address, low] = [Number(target.address.value), BigInt(target.low)];
    const word = ((memory.contents.get(address) ?? 0n) & ~(ones(target.width) << low)) | (value << low);
    facilities[target.memory] = { ...memory, contents: new Map(memory.contents).set(address, word) };
    return;
  }
  for (const { part, offset } of placeParts(asRefs(target) ?? refuse())) {
    const named = facilities[part.facility]!;
    const id = (named.kind === 'terminal' ? named.holder : undefined) ?? part.facility;
    const facility = facilities[id]!;
    if (facility.kind !== 'register' && facility.kind !== 'delay') return refuse();
    const bits = ((value >> BigInt(offset)) & ones(part.width)) << BigInt(part.low);
    facilities[id] = { ...facility, initial: (facility.initial & ~maskOf(part)) | bits };
  }
}

/** An input is a port already, so observing it adds nothing. */
function observed(names: readonly string[], directory: Directory, facilities: readonly Facility[]): Alias[] {
  return [...new Set(names.map((name) => resolved(directory.find(name))))].filter(({ name, value }) => {
    const facility = value.op === 'ref' ? facilities[value.facility]! : undefined;
    if (facility?.kind === 'memory') throw new UsageError(`${name} is a memory and cannot be an output`);
    return facility?.kind !== 'input' || facility.name !== name;
  });
}
