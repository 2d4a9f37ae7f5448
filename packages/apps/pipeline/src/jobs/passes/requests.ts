/** The passes that a user asks for. */
import type { AnyPass, Form, Pass, PassOptions } from '@decksmith/plugin';
import { didYouMean, UsageError } from '@decksmith/source';
import { guardedPass } from '../plugins/guards.ts';
import { requirePass } from '../plugins/shapes.ts';
import { BUILT_IN, type Registry } from '../registry.ts';
import { PASSES, RECODE } from './built-in.ts';
import { applyPass, FORMS, type Traced } from './circuit.ts';

export interface PassListOptions {
  readonly registry?: Registry | undefined;
  /** Each is `NAME`, `NAME:ARGUMENT`, or a pass itself. */
  readonly passes?: readonly (string | AnyPass)[] | undefined;
  /** Checks the output of every pass against its input. */
  readonly verifyEach?: boolean | undefined;
}

export interface Request {
  readonly pass: Pass;
  readonly argument: string | undefined;
}

export const isOurs = (pass: Pass): boolean => (PASSES as readonly Pass[]).includes(pass);

export function requestsOf({ registry = BUILT_IN, passes = [] }: PassListOptions): Request[] {
  return passes.map((given) => {
    if (typeof given !== 'string') return { pass: guardedPass(requirePass(given)), argument: undefined };
    const [name = '', argument] = given.split(/:(.*)/s);
    const pass = registry.passes.find((one) => one.name === name);
    if (!pass) {
      const names = [...new Set(registry.passes.map((one) => one.name))];
      throw new UsageError(`there is no pass ${name}`, didYouMean(name, names) ?? `the passes are ${names.join(', ')}`);
    }
    if (argument !== undefined && isOurs(pass) && pass !== RECODE)
      throw new UsageError(`the pass ${name} takes no argument`);
    return { pass, argument };
  });
}

/** Passes to put into a job that has its own course, through the forms from `first` to `last`. */
export function insertionsOf(options: PassListOptions, first: Form, last: Form): Request[] {
  const requests = requestsOf(options);
  for (const { pass } of requests) {
    const hint = 'decksmith run takes any list of passes';
    const at = FORMS.indexOf(pass.from);
    if ((pass.to ?? pass.from) !== pass.from)
      throw new UsageError(`the pass ${pass.name} changes the form, which this job does itself`, hint);
    if (at < FORMS.indexOf(first) || at > FORMS.indexOf(last))
      throw new UsageError(`the pass ${pass.name} takes the form ${pass.from}, which does not occur here`);
  }
  return requests;
}

/** Runs those that take the form which the circuit has. */
export function insert<Of extends Form>(
  requests: readonly Request[],
  input: Traced<Of>,
  options: PassOptions,
): Traced<Of> {
  return requests
    .filter(({ pass }) => pass.from === input.form)
    .reduce((circuit, { pass, argument }) => applyPass(pass as Pass<Of>, circuit, { ...options, argument }), input);
}
