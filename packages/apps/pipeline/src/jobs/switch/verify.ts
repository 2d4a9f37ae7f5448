import type { SwitchCircuit } from '@decksmith/ir';
import { type Diagnostic, DiagnosticList, placeOf, UsageError } from '@decksmith/source';
import { judge, type Judgement, levelNames, type Model, MODELS } from '@decksmith/switch';
import type { CircuitSummary, ModelOutcome } from '../../types.ts';
import { budgetsOf } from '../proof/effort.ts';
import { subjectsOf } from '../proof/subject.ts';
import type { Input } from '../read.ts';
import type { VerifyJobOptions } from '../proof/verify.ts';
import { requireOneStrength, wholeCircuitOf } from './circuit.ts';
import { pairWith } from './specification.ts';

export type CircuitJobOptions = VerifyJobOptions & { readonly model?: Model | undefined };

const WORST_FIRST = ['inconsistent', 'incorrect', 'undecided', 'correct'] as const;

const hasCircuit = (input: Input): boolean => 'design' in input && input.design.circuit !== undefined;

/** Which of two inputs must be judged as a switch circuit, since it cannot be built; or -1. */
export const circuitSideOf = (inputs: readonly Input[]): number =>
  inputs.findIndex((input) => hasCircuit(input) && !('twoValued' in input));

/** Sets a switch circuit against a combinational specification. Either may come first. */
export function verifyCircuit(
  inputs: readonly [Input, Input],
  options: CircuitJobOptions = {},
): { summary: CircuitSummary; side: number; diagnostics: readonly Diagnostic[] } {
  const side = circuitSideOf(inputs) >= 0 ? circuitSideOf(inputs) : inputs.findIndex(hasCircuit);
  const [own, other] = [inputs[side], inputs[1 - side]];
  const circuit = own && 'design' in own && wholeCircuitOf(own);
  if (!circuit) throw new UsageError('neither file is a switch circuit', 'a model is for BOLT and CMOS terms');
  if (circuitSideOf([other!]) >= 0)
    throw new UsageError(
      'both files are circuits that cannot be built',
      'set each against a deck, a table or a netlist',
    );
  const { engine = 'auto', depth, nodes, openStart, resetInput, match, observe } = options;
  if (engine !== 'auto' || (depth ?? nodes ?? openStart ?? resetInput) !== undefined)
    throw new UsageError('a switch circuit takes no --engine, --depth, --nodes, --open-start or --reset-input');
  requireOneStrength(circuit);

  const budgets = budgetsOf(options);
  const diagnostics = new DiagnosticList();
  const [subject] = subjectsOf([other!], options);
  const specification = pairWith(circuit, subject, { match, isNarrowed: observe !== undefined }, diagnostics);
  const outcomes = (options.model ? [options.model] : MODELS).map((model) => {
    const judgement = judge(circuit, model, specification, budgets());
    return [model, outcomeOf(judgement, levelNames(model), circuit, specification.inputNames)] as const;
  });
  const verdict = WORST_FIRST.find((worst) => outcomes.some(([, outcome]) => outcome.verdict === worst))!;
  return { summary: { verdict, ...Object.fromEntries(outcomes) }, side, diagnostics: diagnostics.all };
}

function outcomeOf(
  judgement: Judgement,
  levels: readonly string[],
  { top, nodes }: SwitchCircuit,
  inputNames: readonly string[],
): ModelOutcome {
  if (judgement.verdict === 'correct' || judgement.verdict === 'undecided') return judgement;
  const { verdict } = judgement;
  const inputs = Object.fromEntries(judgement.inputs.map((level, at) => [inputNames[at]!, levels[level]!]));
  if (judgement.verdict === 'inconsistent') {
    const short = judgement.short && {
      nodes: judgement.short.nodes.map((node) => nodes[node]!.name),
      transistors: judgement.short.transistors.map(({ span }) => placeOf(span)),
    };
    return { verdict, inputs, ...(short && { short }) };
  }
  const found = (node: number): string => levels[judgement.levels[node]!]!;
  return {
    verdict,
    inputs,
    differences: judgement.faults.map(({ node, wanted }) => ({
      output: nodes[node]!.name,
      allowed: found(node),
      specified: levels[wanted]!,
    })),
    assignment: Object.fromEntries(top.nodes.map(({ name }, node) => [name, found(node)])),
  };
}
