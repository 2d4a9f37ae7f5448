import { type Expr, type Facility, type FacilityId, operandsOf, type Ref, ref, totalWidth } from '@decksmith/ir';
import { listOf, plural } from '@decksmith/source';
import { checked, type Codec, indexInto, integer, requireIndex, savedAs } from '../codec/codec.ts';
import { list, record } from '../codec/composite.ts';
import { Table } from '../codec/table.ts';
import { MOST_NESTED, type Path, type Walk } from '../codec/walk.ts';
import { type Kit, requireWidth } from '../kit.ts';

/** The passes recurse over expressions. One level of a deck may become two. */
const MOST_DEPTH = 2 * MOST_NESTED;

/** What one design has declared, and the codecs of references to it. */
export class Scope {
  facilities: readonly Facility[] = [];
  blockCount = 0;
  readonly expressions = new Table<Expr>({ noun: 'expression', partsOf: operandsOf, mostDepth: MOST_DEPTH });

  readonly block: Codec<number>;
  /** An expression, or a memory by itself. */
  readonly named: Codec<Expr>;
  readonly expr: Codec<Expr>;
  readonly bit: Codec<Expr>;
  private readonly id: Codec<FacilityId>;

  constructor(readonly kit: Kit) {
    this.id = kit.define('FacilityId', 'An index into "facilities".', () => integer());
    this.block = kit.define('BlockId', 'An index into "blocks".', () => indexInto('block', () => this.blockCount));
    this.named = kit.define('ExpressionId', 'An index into "expressions".', () => this.expressions.use);
    this.expr = checked(this.named, (expr, walk) => this.requireValue(expr, walk));
    this.bit = checked(this.expr, ({ width }, walk) => requireWidth(width, 1, walk));
  }

  /** A facility of one of these kinds, or else of any. */
  facility(...kinds: Facility['kind'][]): Codec<FacilityId> {
    return checked(this.id, (id, walk) => this.require(id, kinds, walk));
  }

  require(id: FacilityId, kinds: readonly Facility['kind'][], walk: Walk, ...steps: Path): Facility {
    requireIndex('facility', id, this.facilities.length, walk, ...steps);
    const facility = this.facilities[id]!;
    if (kinds.length > 0 && !kinds.includes(facility.kind))
      walk.fail(`${facility.name} is of the kind ${facility.kind}, not ${listOf(kinds, 'or')}`, ...steps);
    return facility;
  }

  /** Bits that something drives. */
  target(...kinds: Facility['kind'][]): Codec<Ref> {
    const { kit } = this;
    const bits = kit.define('Target', 'Bits "low" to "low" + "width" - 1 of a facility. Bit 0 is the rightmost.', () =>
      record<Omit<Ref, 'op'>>({ facility: this.facility(...kinds), low: kit.index, width: kit.width }),
    );
    return savedAs<Ref, Omit<Ref, 'op'>>(
      bits,
      (part, walk) => ((part as Partial<Ref> | null)?.op === 'ref' ? part : walk.mustBe('a ref', part)),
      ({ facility, low, width }, walk) => {
        const part = ref(facility, width, low);
        this.requireBits(facility, part, walk);
        this.requirePresent(facility, walk);
        return part;
      },
    );
  }

  /** A concatenation of them, leftmost first. */
  targets(...kinds: Facility['kind'][]): Codec<readonly Ref[]> {
    return list(this.target(...kinds), 1);
  }

  requireBits(id: FacilityId, { low, width }: Pick<Ref, 'low' | 'width'>, walk: Walk): void {
    const facility = this.facilities[id]!;
    if (low + width > facility.width)
      walk.fail(`${facility.name} has ${plural(facility.width, 'bit')}, and so no bit ${low + width - 1}`);
  }

  requireValue(expr: Expr, walk: Walk, ...steps: Path): void {
    if (expr.op !== 'ref') return;
    const { kind, name } = this.facilities[expr.facility]!;
    if (kind === 'memory') walk.fail(`${name} is a memory, so it has a value only in a "read"`, ...steps);
    this.requirePresent(expr.facility, walk, ...steps);
  }

  /** The source of an action is as wide as what it goes to. */
  requireSource(
    action: { readonly source: Expr } & ({ readonly target: readonly Ref[] } | { readonly memory: FacilityId }),
    walk: Walk,
  ): void {
    const wanted = 'target' in action ? totalWidth(action.target) : this.facilities[action.memory]!.width;
    requireWidth(action.source.width, wanted, walk, 'source');
  }

  private requirePresent(id: FacilityId, walk: Walk, ...steps: Path): void {
    const facility = this.facilities[id]!;
    if (facility.kind === 'terminal' && facility.isRemoved)
      walk.fail(`${facility.name} is marked as removed`, ...steps);
  }
}
