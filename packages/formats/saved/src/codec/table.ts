import * as v from 'valibot';
import { type Codec, integer, requireIndex } from './codec.ts';
import { partsFirst } from './order.ts';
import { isObject, type Walk } from './walk.ts';

export interface TableRules<Item> {
  /** What an item is called in messages. */
  readonly noun: string;
  /** The items of this table that one refers to. */
  readonly partsOf: (item: Item) => readonly Item[];
  /** How long a chain of references may be. */
  readonly mostDepth: number;
}

/**
 * Objects that are shared, each saved once and named by its index, so that identity survives and the size stays
 * linear. An item is saved after its parts, but they load in any order: another program may just append to the table.
 */
export class Table<Item extends object> {
  private row: Codec<Item> | undefined;
  private readonly saved: unknown[] = [];
  private readonly indices = new Map<Item, number>();
  private items: Item[] = [];

  constructor(private readonly rules: TableRules<Item>) {}

  /** A use of an item. */
  readonly use: Codec<Item> = {
    schema: integer().schema,
    save: (item, walk) => this.indices.get(item) ?? this.add(item, walk),
    load: (index, walk) => {
      requireIndex(this.rules.noun, index as number, this.items.length, walk);
      return this.items[index as number]!;
    },
  };

  indexOf(item: Item): number | undefined {
    return this.indices.get(item);
  }

  /**
   * The table itself, as a field that only the file has. It must come before every use.
   * @param row While it loads, the parts of an item may still be empty.
   * @param check Is given each loaded item after its parts.
   */
  field(row: Codec<Item>, check?: (item: Item, walk: Walk) => void): Codec<undefined> {
    this.row = row;
    return {
      schema: v.array(row.schema, 'an array'),
      save: (_, walk) => {
        walk.tall.add(this.saved);
        return this.saved;
      },
      load: (json, walk) => {
        this.items = (json as unknown[]).map(() => ({}) as Item);
        this.items.forEach((item, at) => {
          this.indices.set(item, at);
          walk.within([at], () => Object.assign(item, row.load((json as unknown[])[at], walk)));
        });
        this.checkAll(walk, check);
        return undefined;
      },
    };
  }

  private checkAll(walk: Walk, check: ((item: Item, walk: Walk) => void) | undefined): void {
    const { noun, partsOf, mostDepth } = this.rules;
    const depths = new Int32Array(this.items.length);
    const depthOf = (item: Item): number => depths[this.indices.get(item)!]!;
    const isDone = (item: Item): boolean => depthOf(item) > 0;
    const visit = (item: Item): void => {
      const at = this.indices.get(item)!;
      depths[at] = 1 + partsOf(item).reduce((most, part) => Math.max(most, depthOf(part)), 0);
      if (depths[at] > mostDepth) walk.fail(`this ${noun} is nested more than ${mostDepth} deep`, at);
      if (check) walk.within([at], () => check(item, walk));
    };
    const onCycle = (item: Item): never => walk.fail(`this ${noun} contains itself`, this.indices.get(item)!);
    for (const root of this.items) partsFirst(root, partsOf, isDone, visit, onCycle);
  }

  private add(root: Item, walk: Walk): number {
    if (!isObject(root)) walk.mustBe('an object', root);
    const origin = walk.origins && [...walk.path];
    const partsOf = (item: Item): Item[] => {
      const parts = this.partsIfAny(item);
      walk.spend(parts.length + 4);
      return parts.filter(isObject);
    };
    const visit = (item: Item): void => {
      const row = this.row!.save(item, walk);
      if (origin) walk.origins.set(row, origin);
      this.indices.set(item, this.saved.push(row) - 1);
    };
    const onCycle = (): never => walk.fail(`this ${this.rules.noun} contains itself`);
    partsFirst(root, partsOf, (item) => this.indices.has(item), visit, onCycle);
    return this.indices.get(root)!;
  }

  /** What is wrong with a malformed item is for its codec to say. */
  private partsIfAny(item: Item): readonly Item[] {
    try {
      const parts = this.rules.partsOf(item);
      return Array.isArray(parts) ? (parts as Item[]) : [];
    } catch {
      return [];
    }
  }
}
