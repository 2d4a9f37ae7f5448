import { describeNetwork } from '@decksmith/format-import';
import { type Design, type Expr, type FacilityId, not, type Temporal } from '@decksmith/ir';
import { hasAsyncReset } from '@decksmith/logic';
import { readCondition, readFormula } from '@decksmith/parser-property';
import {
  Consistency,
  findDeadEnd,
  findUnused,
  heldBits,
  type Method,
  type Model,
  proveFormula,
  proveNever,
  reach,
  type Reach,
  type Scenario,
  type Unused,
  type Verdict,
} from '@decksmith/proof';
import {
  type Budget,
  type Diagnostic,
  DiagnosticError,
  limits,
  placeOf,
  SourceFile,
  UsageError,
} from '@decksmith/source';
import type { Claim as ClaimSummary } from '../../types.ts';
import { provableOf } from '../hardware.ts';
import type { Loaded } from '../load.ts';
import type { Imported } from '../read-netlist.ts';
import { asGates } from '../switch/designs.ts';
import { inputsAreDefinite } from '../unknowns.ts';
import { budgetsOf, type ProofOptions } from './effort.ts';
import {
  distinct,
  faultDiagnostic,
  placesOf,
  refutedOf,
  ruleName,
  type RuleName,
  RULES,
  spanOf,
  unusedWarnings,
} from './faults.ts';
import { type Evidence, evidenceOf } from './trace.ts';

export interface ProveJobOptions extends ProofOptions {
  readonly assert?: readonly string[] | undefined;
  readonly never?: readonly string[] | undefined;
  readonly assume?: readonly string[] | undefined;
  readonly ctl?: readonly string[] | undefined;
  readonly fair?: readonly string[] | undefined;
  readonly reach?: boolean | undefined;
  /** What storage holds that the file leaves open. The default is `any`. */
  readonly openStart?: 'zero' | 'any' | undefined;
}

export interface Claim extends Pick<
  ClaimSummary,
  'kind' | 'property' | 'verdict' | 'places' | 'limit' | 'cleared' | 'shortest'
> {
  readonly method?: Method;
  /** A counterexample, or the witness of a formula. */
  readonly evidence?: Evidence | undefined;
  readonly loop?: number | undefined;
}

export interface Proofs {
  readonly design: Design;
  readonly claims: readonly Claim[];
  readonly reach: Reach | undefined;
  readonly unused: Unused | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

/** A property does not read. It is the user's option that is at fault, and not the design. */
export class PropertyError extends DiagnosticError {}

/** The share of the steps for questions whose answers are only warnings. */
const ADVICE = 1 / 30;

/** @param origin The netlist that the design was made from, which may leave flip-flops open. */
export function prove(given: Loaded, origin: Imported | undefined, options: ProveJobOptions = {}): Proofs {
  const loaded = asGates(given);
  const { design } = loaded;
  const budget = budgetsOf(options);
  const read = <Value>(
    option: 'assert' | 'never' | 'assume' | 'ctl' | 'fair',
    reader: (text: SourceFile, design: Design) => Value,
  ) =>
    (options[option] ?? []).map((property) => {
      const text = new SourceFile(`--${option}`, property);
      try {
        return { property, value: reader(text, design), span: text.span(0, property.length) };
      } catch (error) {
        throw error instanceof DiagnosticError ? new PropertyError(error.diagnostics) : error;
      }
    });
  const safety = [
    ...read('assert', readCondition).map((one) => ({ ...one, kind: 'assert' as const, value: not(one.value) })),
    ...read('never', readCondition).map((one) => ({ ...one, kind: 'never' as const })),
  ];
  const [assumptions, fairness, formulas] = [
    read('assume', readCondition),
    read('fair', readCondition),
    read('ctl', readFormula),
  ];
  if (fairness.length > 0 && formulas.length === 0)
    throw new UsageError('--fair is for --ctl', 'to restrict every cycle, use --assume');
  const isZeroed = options.openStart === 'zero';
  const model: Model = {
    design: provableOf(loaded),
    source: design,
    open: origin && !isZeroed ? openBits(loaded, origin) : new Map(),
    isZeroed,
    held: loaded.inputs,
    assumptions: [...assumptions.map(({ value }) => value), ...inputsAreDefinite(design, loaded.inputs)],
  };

  const diagnostics: Diagnostic[] = [];
  const deadEnd = findDeadEnd(model, budget(ADVICE));
  if (deadEnd === 0)
    throw new UsageError('the assumptions cannot hold in the first cycle, so anything would be proved');
  if (deadEnd !== undefined) {
    const message = `no run keeps the assumptions in cycle ${deadEnd}, so nothing is shown of that cycle or a later one`;
    diagnostics.push({
      severity: 'warning',
      code: 'vacuous',
      span: assumptions[0]!.span,
      message,
      hint: 'assume things of inputs, and assert those of registers',
    });
  }
  const isDefault = safety.length + formulas.length === 0 && !options.reach;
  const verdicts =
    safety.length > 0
      ? proveNever(
          model,
          safety.map(({ value }) => value),
          budget(),
          options,
        )
      : [];
  const claims: Claim[] = [
    ...(isDefault ? consistencyClaims(model, budget(), options, diagnostics) : []),
    ...verdicts.map((verdict, at) => ({
      kind: safety[at]!.kind,
      property: safety[at]!.property,
      ...outcomeOf(design, verdict),
    })),
    ...formulas.map(({ property, value, span }): Claim => {
      const { isVacuous, ...claim } = formulaClaim(
        model,
        value,
        fairness.map((one) => one.value),
        budget(),
        options,
      );
      const message = 'no endless run keeps the assumptions and is fair, so each A holds and each E fails';
      if (isVacuous)
        diagnostics.push({ severity: 'warning', code: 'vacuous', span, message, hint: 'weaken --assume or --fair' });
      return { kind: 'ctl', property, ...claim };
    }),
  ];
  const unused = isDefault ? findUnused(model, budget(ADVICE), options) : undefined;
  return {
    design,
    claims,
    reach: options.reach ? reach(model, budget(), options) : undefined,
    unused,
    diagnostics: [...diagnostics, ...(unused ? unusedWarnings(model.design, unused) : [])],
  };
}

type Result = Omit<Claim, 'kind' | 'property'>;

const evidenceIn = (design: Design, scenario: Scenario): Evidence => evidenceOf([{ design, scenario }]);

function outcomeOf(design: Design, verdict: Verdict): Result {
  if (verdict.verdict === 'refuted')
    return { verdict: 'refuted', shortest: verdict.isShortest, evidence: evidenceIn(design, verdict.scenario) };
  return verdict.verdict === 'proved'
    ? { verdict: 'proved', method: verdict.method }
    : { verdict: 'undecided', limit: verdict.limit, cleared: verdict.cleared };
}

function formulaClaim(
  model: Model,
  formula: Temporal<Expr>,
  fairness: readonly Expr[],
  budget: Budget,
  options: ProofOptions,
): Result & { isVacuous?: boolean } {
  const outcome = proveFormula(model, formula, fairness, budget, options);
  if (outcome.verdict === 'undecided') return outcome;
  const { verdict, scenario, loop, isVacuous } = outcome;
  return { verdict, loop, isVacuous, evidence: scenario && evidenceIn(model.source ?? model.design, scenario) };
}

/** One for each place that breaks a rule or may do so, and one for each rule that holds everywhere. */
function consistencyClaims(model: Model, budget: Budget, options: ProofOptions, diagnostics: Diagnostic[]): Claim[] {
  const { design } = model;
  const claims: Claim[] = [];
  const findings = new Consistency(model).fromStart(budget, options);
  // What the language only warns of comes last, so that it cannot crowd out a fault.
  const refuted = refutedOf(design, findings).sort((a, b) => +!ruleName(a) - +!ruleName(b));
  for (const finding of refuted.slice(0, limits.diagnostics)) {
    const { fault, scenario } = finding.replay();
    const diagnostic = faultDiagnostic(design, fault, `in cycle ${scenario.stimulus.rows.length - 1}`);
    const kind = (Object.keys(RULES) as RuleName[]).find((name) => name === diagnostic.code) ?? ruleName(finding);
    const outcome = outcomeOf(model.source ?? design, { ...finding, scenario });
    if (kind) claims.push({ kind, property: RULES[kind], places: placesOf(diagnostic), ...outcome });
    diagnostics.push({ ...diagnostic, severity: kind ? 'error' : 'warning' });
  }
  for (const finding of refuted.slice(limits.diagnostics)) {
    const kind = ruleName(finding);
    if (kind && !claims.some((claim) => claim.kind === kind))
      claims.push({ kind, property: RULES[kind], places: [placeOf(spanOf(design, finding))], verdict: 'refuted' });
  }
  for (const finding of distinct(
    design,
    findings.filter((one) => one.verdict === 'undecided'),
  )) {
    const kind = ruleName(finding);
    const places = [placeOf(spanOf(design, finding))];
    if (kind) claims.push({ kind, property: RULES[kind], places, ...outcomeOf(design, finding) });
  }
  return (Object.keys(RULES) as RuleName[]).flatMap((kind): Claim[] => {
    const own = claims.filter((claim) => claim.kind === kind);
    const applies = kind !== 'run-time-error' || findings.some((finding) => ruleName(finding) === kind);
    return own.length > 0 || !applies ? own : [{ kind, property: RULES[kind], verdict: 'proved' }];
  });
}

/** The flip-flops that neither the file, its asynchronous reset nor an option gives a starting value. */
function openBits({ settled }: Loaded, { network, span }: Imported): Map<FacilityId, bigint> {
  const { shell } = network;
  const unset = shell.flops.filter((flop) => flop.uninitialized && !hasAsyncReset(shell, flop));
  const open = new Map<FacilityId, bigint>();
  if (unset.length === 0) return open;
  const [{ facilityOf }, given] = [describeNetwork(network, span), heldBits(settled)];
  for (const flop of unset) {
    const id = facilityOf(flop);
    if (given.get(id)?.[flop.offset] === undefined) open.set(id, (open.get(id) ?? 0n) | (1n << BigInt(flop.offset)));
  }
  return open;
}
