/** The steps before bit-level optimization: state codes, shared operators, bit-blasting, and needless registers. */
import { addTo, type Design, type FacilityId } from '@decksmith/ir';
import { type Network, NO_FACTS, type StorageFacts } from '@decksmith/logic';
import type { Encoding } from '@decksmith/minimize';
import type { RegisterRoles } from '@decksmith/optimize';
import { BITBLAST, type OwnPassOptions, RECODE, REDUCE_REGISTERS, SHARE, TRANSLATE } from '../passes/built-in.ts';
import { applyPass, type Traced } from '../passes/circuit.ts';
import { insert, type Request } from '../passes/requests.ts';

/** A job's options for its passes, and the passes that the user adds to it. */
export interface Course extends OwnPassOptions {
  readonly insertions: readonly Request[];
}

export interface Lowered {
  /** With every register, for the check. */
  readonly origin: Network;
  /** Whether `origin` is the source as it was read or translated, with no new codes and no shared operators. */
  readonly isPlain: boolean;
  readonly reduced: Traced<'network'>;
  readonly facts: StorageFacts;
  readonly unobservedBits: number;
  readonly sharedOperators: number;
}

const lastOf = ({ steps }: Traced) => steps.at(-1)!;

export function lowerNetwork(given: Traced<'network'>, course: Course, roles?: RegisterRoles): Lowered {
  const origin = insert(course.insertions, given, course);
  const reduced = course.keepRegisters ? origin : applyPass(REDUCE_REGISTERS, origin, { ...course, roles });
  const facts = course.keepRegisters ? NO_FACTS : lastOf(reduced).facts!;
  return { origin: origin.data, isPlain: true, reduced, facts, unobservedBits: 0, sharedOperators: 0 };
}

/** @param costOf Chooses where there are several ways, since what pays depends on the cells. */
export function lowerDesign(start: Traced<'design'>, course: Course, costOf: (lowered: Lowered) => number): Lowered {
  const { encoding = 'given', goal = 'area' } = course;
  const design = start.data;
  const hasStates = design.facilities.some(({ kind }) => kind === 'state');
  const encodings: Exclude<Encoding, 'auto'>[] =
    encoding !== 'auto' ? [encoding] : hasStates ? ['given', 'binary', 'gray', 'one-hot'] : ['given'];
  const ways = encodings.flatMap((codes) => {
    course.progress?.('translating');
    const recoded = codes === 'given' ? undefined : applyPass(RECODE, start, { encoding: codes });
    const { recodings } = recoded ? lastOf(recoded).facts! : NO_FACTS;
    const roles = rolesOf(design, recodings);
    const lower = (equations: Traced<'equations'>, sharedOperators: number): Lowered => {
      const blasted = applyPass(BITBLAST, equations, course);
      const lowered = lowerNetwork(blasted, course, roles);
      return {
        ...lowered,
        unobservedBits: lastOf(blasted).stats.unobservedBits!,
        facts: { ...lowered.facts, recodings },
        isPlain: !recoded && sharedOperators === 0,
        sharedOperators,
      };
    };
    const equations = insert(course.insertions, applyPass(TRANSLATE, recoded ?? start, course), course);
    const shared = goal === 'area' ? applyPass(SHARE, equations, course) : undefined;
    const count = shared ? lastOf(shared).stats.shared! : 0;
    return [lower(equations, 0), ...(shared && count ? [lower(shared, count)] : [])];
  });
  const costs = ways.length > 1 ? ways.map(costOf) : [0];
  return ways[costs.indexOf(Math.min(...costs))]!;
}

function rolesOf({ facilities }: Design, recodings: StorageFacts['recodings']): RegisterRoles {
  const codes = new Map<FacilityId, bigint[]>();
  facilities.forEach((facility, id) => {
    if (facility.kind === 'state') addTo(codes, facility.register, facility.code);
    if (facility.kind === 'register' && facility.isControl) codes.set(id, [0n, 1n]);
  });
  for (const recoding of recodings) codes.set(recoding.register, [...recoding.codes.values()]);
  return { codes, firstGenerated: facilities.length };
}
