/** Runs one target's steps through the command itself, as plain data in and out, so that any thread can do it. */
import { UsageError } from '@decksmith/source';
import { EXIT, Invocation } from '../invocation.ts';
import { main } from '../main.ts';
import type { Message } from '../notices/notice.ts';
import type { Terminal } from '../terminal.ts';
import type { Job } from '../threads.ts';
import type { Claims } from './claims.ts';
import { type Fact, filesOf } from './facts.ts';
import { destinationOf } from '../destination.ts';
import { Recorder } from './recorder.ts';
import type { PlannedStep } from './steps.ts';

export interface Task {
  readonly name: string;
  readonly steps: readonly PlannedStep[];
}

export interface StepOutcome {
  readonly command: string;
  readonly status: number;
  /** Unless it went to a file. */
  readonly stdout: string;
  readonly messages: readonly Message[];
}

export interface Outcome {
  readonly status: number;
  /** Up to the first that failed. */
  readonly steps: readonly StepOutcome[];
  /** They cover the outputs too. */
  readonly facts: readonly Fact[];
  readonly outputs: readonly string[];
}

export type Note = { readonly fact: Fact } | { readonly temporary: string };

export const BUILD_TARGET: Job<Task, Outcome, Claims, Note> = {
  name: 'target',
  async perform(task, claims, note) {
    const recorder: Recorder = new Recorder(
      (fact) => note({ fact }),
      (path, temporary) => {
        if (temporary === undefined) return;
        vet(path, task.name, claims, recorder);
        note({ temporary });
      },
    );
    const steps: StepOutcome[] = [];
    for (const step of task.steps) {
      steps.push(await run(step, recorder));
      if (steps.at(-1)!.status !== EXIT.success) break;
    }
    return { status: steps.at(-1)!.status, steps, facts: recorder.facts, outputs: recorder.outputs };
  },
};

/** A command may choose names of its own, as in a folder of outputs. */
function vet(path: string, target: string, claims: Claims, { facts, outputs }: Recorder): void {
  const identity = destinationOf(path);
  const owner = claims.get(identity);
  const isIt = (file: string): boolean => destinationOf(file) === identity;
  if (outputs.some(isIt)) throw new UsageError(`${path} is an output of an earlier step, and is not overwritten`);
  if (owner === null || filesOf(facts).some(isIt)) throw new UsageError(`${path} is an input, and is not overwritten`);
  if (owner !== undefined && owner !== target)
    throw new UsageError(`${path} is an output of ${owner}, and is not overwritten`);
}

async function run({ args, stdout }: PlannedStep, observer: Recorder): Promise<StepOutcome> {
  const messages: Message[] = [];
  const printed: string[] = [];
  const gather = (message: Message): void => void messages.push(message);
  const terminal: Terminal = { out: (text) => printed.push(text), err: gather, notice: gather, observer };
  let status = await main(args, terminal);
  if (stdout !== undefined && status === EXIT.success) {
    const saving = new Invocation(terminal);
    saving.attempt(() => {
      const write = saving.outputs.open(stdout);
      for (const text of printed.splice(0)) write(text);
      saving.outputs.commit();
    });
    status = saving.end();
  }
  return { command: args[0]!, status, stdout: printed.join(''), messages };
}
