/**
 * Finds the damage behind a deck's errors, without knowing its language.
 *
 * 1. Take the first error that has had no turn, faults of form before those of meaning.
 * 2. Read the whole deck again with each likely repair. One holds if that error goes, and no new one comes near it.
 * 3. Every error that goes with it was an echo, and is dropped. Go on from the repaired deck.
 * 4. Withdraw each doubtful repair that brought errors to light which nothing cured: they may be its own work.
 */
import type { Diagnostic } from '@decksmith/source';
import { isError, isOfForm, judged, keyOf, type Outcome, SURE } from './judge.ts';
import type { Page } from './page.ts';
import { type Repair, repairFinder } from './repairs.ts';
import type { Trials } from './trials.ts';

export interface Finding {
  readonly repair: Repair;
  /** Other texts that do as well in its place. */
  readonly alternatives: readonly string[];
  /** The errors that it cures. The first is the one that led to it. */
  readonly cured: readonly Diagnostic[];
  readonly revealed: readonly Diagnostic[];
}

/** Repairs to try: for a fault of form or of names, for any other, in vain for a whole deck, and in the hope of a better one. */
const TRIES = { likely: 16, other: 5, inVain: 48, afterSuccess: 3, afterRevealing: 10, alternatives: 3 };
/** The most doubt: for a fault of form or of names, for any other, and between rivals. */
const DOUBT = { likely: 5.5, other: 3, rivals: 0.8 };

const OF_NAMES = /^(?:undeclared|unknown-module|missing-parameter|bad-declaration|bad-reference|undriven|unsupported)$/;

/** @returns What was found, and those of the diagnostics that it does not explain. */
export function findDamage(
  diagnostics: readonly Diagnostic[],
  page: Page,
  trials: Trials,
  isTarget: (diagnostic: Diagnostic) => boolean,
): { findings: Finding[]; rest: Diagnostic[] } {
  const repairsFor = repairFinder(page);
  const findings: Finding[] = [];
  const tried = new Set<string>();
  let [current, inVain] = [diagnostics, 0];
  while (!trials.isSpent && inVain < TRIES.inVain) {
    const open = current.filter((one) => isTarget(one) && !tried.has(keyOf(one)));
    // A damaged tag often shows first as a missing period.
    const target =
      open.find((one) => !isError(one)) ??
      open.find((one) => isOfForm(one) && one.code !== 'missing-period') ??
      open.find(isOfForm) ??
      open[0];
    if (!target) break;
    tried.add(keyOf(target));

    const [before, made] = [current, findings.map(({ repair }) => repair)];
    const attempt = (repair: Repair): Outcome | undefined =>
      trials.isSpent ? undefined : judged(repair, target, before, trials.run([...made, repair]));
    const candidates = worthTrying(repairsFor(target), target, made);
    const best = bestOf(candidates, attempt);
    if (!best) {
      inVain += Math.max(1, candidates.length);
      continue;
    }
    const { repair, after, faults, revealed } = best;
    const rivals = revealed.length > 0 ? [] : rivalsOf(repair, candidates, page);
    const alternatives = rivals.filter((text) => attempt({ ...repair, text })?.faults === faults);
    const left = new Set(after.map(keyOf));
    const echoes = before.filter((one) => one !== target && !left.has(keyOf(one)));
    findings.push({ repair, alternatives, cured: [target, ...echoes], revealed });
    current = after;
  }
  return settled(findings, diagnostics, current);
}

function worthTrying(repairs: readonly Repair[], target: Diagnostic, made: readonly Repair[]): Repair[] {
  const kind = isError(target) && (isOfForm(target) || OF_NAMES.test(target.code)) ? 'likely' : 'other';
  const isFree = ({ start, end }: Repair): boolean => made.every((other) => other.end <= start || end <= other.start);
  return repairs.filter((repair) => repair.doubt <= DOUBT[kind] && isFree(repair)).slice(0, TRIES[kind]);
}

function bestOf(candidates: readonly Repair[], attempt: (repair: Repair) => Outcome | undefined): Outcome | undefined {
  let best: Outcome | undefined;
  for (let at = 0, last = candidates.length; at < last && best?.faults !== 0; at++) {
    const outcome = attempt(candidates[at]!);
    if (!outcome) continue;
    const reveals = outcome.revealed.length > 0;
    if (!best || (!reveals && (best.revealed.length > 0 || outcome.faults < best.faults))) best = outcome;
    last = Math.min(
      last,
      at + 1 + (reveals && outcome.repair.doubt > SURE ? TRIES.afterRevealing : TRIES.afterSuccess),
    );
  }
  return best;
}

/** What else may be meant in the same place, and is hardly less likely. */
function rivalsOf({ start, end, text, doubt }: Repair, candidates: readonly Repair[], page: Page): string[] {
  const near = candidates.filter(
    (one) => one.start === start && one.end === end && one.doubt >= doubt && one.doubt - doubt < DOUBT.rivals,
  );
  const texts = start === end ? page.spelling.terminators : near.map((one) => one.text);
  return texts.filter((other) => other !== text && other !== '' && text !== '').slice(0, TRIES.alternatives);
}

function settled(
  all: readonly Finding[],
  diagnostics: readonly Diagnostic[],
  final: readonly Diagnostic[],
): { findings: Finding[]; rest: Diagnostic[] } {
  const lasting = new Set(final.map(keyOf));
  const real = new Set(diagnostics.map(keyOf));
  const findings = all.filter(({ repair, cured, revealed }) => {
    const isProven = repair.doubt <= SURE || !revealed.some((one) => lasting.has(keyOf(one)));
    if (!isProven || !real.has(keyOf(cured[0]!))) return false;
    for (const one of revealed) real.add(keyOf(one));
    return true;
  });
  const explained = new Set(findings.flatMap(({ cured }) => cured.map(keyOf)));
  return { findings, rest: diagnostics.filter((one) => !explained.has(keyOf(one))) };
}
