/** Runs any list of passes. */
import { networkAsNetlist } from '@decksmith/format-netlist';
import { flatNetlist } from '@decksmith/logic';
import type { Form } from '@decksmith/plugin';
import { type Diagnostic, UsageError } from '@decksmith/source';
import type { Checked } from '../check.ts';
import type { Loaded } from '../load.ts';
import { cellLibraryOf, type Imported } from '../read-netlist.ts';
import { withoutLoops } from '../synth/loops.ts';
import { refuseDeckOptions, type SynthesisJobOptions } from '../synth/options.ts';
import { LOWERINGS, type OwnPassOptions } from './built-in.ts';
import { checkRun, startOf } from './check-run.ts';
import { type Trail, trailOf } from './check-steps.ts';
import { applyPass, type Circuit, circuitOf, FORMS, type Traced } from './circuit.ts';
import { type Request, requestsOf } from './requests.ts';

export interface PassRun {
  readonly circuit: Circuit;
  readonly trail: Trail;
  readonly checked: Checked;
  readonly diagnostics: readonly Diagnostic[];
}

export const formOf = (input: Loaded | Imported): Form =>
  'network' in input ? (input.netlist ? 'netlist' : 'network') : input.equations ? 'equations' : 'design';

/** The passes that were asked for, and those that lead from one form to the next between them. */
export function planOf(first: Form, options: SynthesisJobOptions): { requests: Request[]; last: Form } {
  const requests: Request[] = [];
  let form = first;
  const add = (request: Request): void => {
    requests.push(request);
    form = request.pass.to ?? request.pass.from;
  };
  for (const request of requestsOf(options)) {
    const { name, from } = request.pass;
    if (FORMS.indexOf(from) < FORMS.indexOf(form)) {
      const hint =
        FORMS.indexOf(first) <= FORMS.indexOf(from) ? 'list the passes in the order of their forms' : undefined;
      throw new UsageError(
        `the pass ${name} takes the form ${from}, but the circuit has reached the form ${form}`,
        hint,
      );
    }
    while (form !== from) add({ pass: LOWERINGS[form as keyof typeof LOWERINGS], argument: undefined });
    add(request);
  }
  return { requests, last: form };
}

export function runPasses(input: Loaded | Imported, options: SynthesisJobOptions = {}): PassRun {
  if ('network' in input) refuseDeckOptions(options);
  const { requests } = planOf(formOf(input), options);
  const start = startOf(input);
  const { library, diagnostics } = cellLibraryOf(options.library);
  const result = withoutLoops(
    (confined) =>
      requests.reduce((circuit, { pass, argument }) => {
        options.progress?.(pass.name);
        return applyPass(pass, circuit, { ...options, library, confined, argument } satisfies OwnPassOptions);
      }, start),
    suspectOf,
  );
  const [{ steps }, circuit] = [result, circuitOf(result)];
  options.progress?.('checking');
  const trail = trailOf(steps, options) ?? { steps, verdicts: undefined };
  const checked = checkRun(input, circuit, { steps, isChain: true }, options);
  const ofSteps = steps.flatMap((step) => step.diagnostics);
  return { circuit, trail, checked, diagnostics: [...diagnostics, ...ofSteps, ...checked.diagnostics] };
}

function suspectOf(result: Traced) {
  const circuit = circuitOf(result);
  if (circuit.form === 'design' || circuit.form === 'equations' || circuit.data.shell.memories.length === 0)
    return undefined;
  return circuit.form === 'network' ? networkAsNetlist(circuit.data) : flatNetlist(circuit.data);
}
