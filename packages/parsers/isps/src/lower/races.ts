/** Warns where the order of actions that are joined by semicolons could matter. They run from left to right. */
import {
  type Act,
  addTo,
  bodiesOfAct,
  type Expr,
  expressionsOfAct,
  type FacilityId,
  maskOf,
  ones,
  placeParts,
  visitExpr,
} from '@decksmith/ir';
import type { Span } from '@decksmith/source';
import type { Context } from './context.ts';
import { exclude, type Fact, factsOf, matching } from './facts.ts';
import { ALL } from './footprints.ts';

interface Access {
  readonly facility: FacilityId;
  readonly mask: bigint;
  readonly isWrite: boolean;
  /** The address and the bits that are written, where they are constants. */
  readonly address?: bigint | undefined;
  readonly value?: bigint | undefined;
  readonly facts: readonly Fact[];
  readonly span: Span;
}

interface Branch {
  readonly accesses: Access[];
  /** The jumps out of it. */
  readonly exits: Pick<Access, 'facts' | 'span'>[];
}

/** An access is compared with so many earlier ones, and under so many facts, which keeps the time linear. */
const MOST_COMPARED = 32;

const HINT = 'they run from left to right here; write NEXT for the semicolon if that is meant';

export function warnOfRaces(context: Context, lists: readonly (readonly Act[])[]): void {
  const [reads, writes] = [new Map<FacilityId, Access[]>(), new Map<FacilityId, Access[]>()];
  const exits: Branch['exits'] = [];
  for (const acts of lists) {
    const branch: Branch = { accesses: [], exits: [] };
    survey(context, acts, [], [], branch);
    const recent = (earlier: Map<FacilityId, Access[]>, { facility }: Access): Access[] =>
      earlier.get(facility)?.slice(-MOST_COMPARED) ?? [];
    for (const access of branch.accesses) {
      const rival = [...recent(writes, access), ...(access.isWrite ? recent(reads, access) : [])].find((other) =>
        collide(other, access),
      );
      const exit = access.isWrite
        ? exits.slice(-MOST_COMPARED).find(({ facts }) => !exclude(facts, access.facts))
        : undefined;
      if (rival) warnOfCollision(context, rival, access);
      else if (exit) {
        const related = [{ span: exit.span, message: 'this can end them both' }];
        context.diagnostics.warn(
          'race',
          access.span,
          'this may or may not be done when an action beside it jumps away',
          { hint: HINT, related },
        );
      }
      if (rival ?? exit) break;
    }
    for (const access of branch.accesses) addTo(access.isWrite ? writes : reads, access.facility, access);
    for (const exit of branch.exits) exits.push(exit);
  }
}

function warnOfCollision({ builder, diagnostics }: Context, earlier: Access, later: Access): void {
  const { localName } = builder.facilities[later.facility]!;
  const verb = ({ isWrite }: Access): string => (isWrite ? 'writes' : 'reads');
  diagnostics.warn('race', later.span, `this ${verb(later)} ${localName}, which an action beside it ${verb(earlier)}`, {
    hint: HINT,
    related: [{ span: earlier.span, message: 'that action is here' }],
  });
}

function collide(a: Access, b: Access): boolean {
  const shared = a.mask & b.mask;
  if (!shared || (a.address !== undefined && b.address !== undefined && a.address !== b.address)) return false;
  if (a.value !== undefined && b.value !== undefined && ((a.value ^ b.value) & shared) === 0n) return false;
  return !exclude(a.facts, b.facts);
}

function survey(
  context: Context,
  acts: readonly Act[],
  facts: readonly Fact[],
  labels: readonly number[],
  branch: Branch,
): void {
  for (const act of acts) {
    const { span } = act;
    for (const access of accessesOf(context, act)) {
      const facility = context.builder.facilities[access.facility]!;
      if (facility.kind !== 'register' || !facility.generated) branch.accesses.push({ ...access, facts, span });
    }
    const jumps =
      act.kind === 'call'
        ? [...context.footprints[act.subroutine]!.exits]
        : act.kind === 'leave' || act.kind === 'restart'
          ? [act.label]
          : [];
    if (jumps.some((label) => !labels.includes(label))) branch.exits.push({ facts, span });
    bodiesOfAct(act).forEach((body, index) => {
      if (body.length === 0) return;
      const known = [...facts, ...factsWithin(context, act, index)].slice(-MOST_COMPARED);
      survey(context, body, known, act.kind === 'labelled' ? [...labels, act.label] : labels, branch);
    });
  }
}

function factsWithin(context: Context, act: Act, body: number): Fact[] {
  if (act.kind === 'if') return factsOf(context, act.condition, body === 0);
  return act.kind === 'select' && act.cases[body] ? [matching(context, act.subject, act.cases[body].patterns)] : [];
}

function accessesOf(context: Context, act: Act): Omit<Access, 'facts' | 'span'>[] {
  const accesses: Omit<Access, 'facts' | 'span'>[] = [];
  const valueOf = (expr: Expr): bigint | undefined => (expr.op === 'const' ? expr.value : undefined);
  if (act.kind === 'assign') {
    const all = valueOf(act.source);
    for (const { part, offset } of placeParts(act.target)) {
      const value = all && ((all >> BigInt(offset)) & ones(part.width)) << BigInt(part.low);
      accesses.push({ facility: part.facility, mask: maskOf(part), isWrite: true, value });
    }
  } else if (act.kind === 'write') {
    accesses.push({
      facility: act.memory,
      mask: ALL,
      isWrite: true,
      address: valueOf(act.address),
      value: valueOf(act.source),
    });
  } else if (act.kind === 'call') {
    const { reads, writes } = context.footprints[act.subroutine]!;
    context.spend((reads.size + writes.size) >> 3, act.span);
    for (const [facility, mask] of writes) accesses.push({ facility, mask, isWrite: true });
    for (const [facility, mask] of reads) accesses.push({ facility, mask, isWrite: false });
  }
  for (const expr of expressionsOfAct(act)) {
    visitExpr(expr, (part) => {
      if (part.op === 'ref') accesses.push({ facility: part.facility, mask: maskOf(part), isWrite: false });
      if (part.op === 'read')
        accesses.push({ facility: part.memory, mask: ALL, isWrite: false, address: valueOf(part.address) });
    });
  }
  return accesses;
}
