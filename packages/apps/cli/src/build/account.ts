/** Tells what became of each target, in the order of the configuration whichever ends first, and sums up. */
import { isAbsolute, join } from 'node:path';
import { plural, printable } from '@decksmith/source';
import { EXIT, type Invocation } from '../invocation.ts';
import { flattened } from '../notices/log.ts';
import { type Notice, renamed, usageNotice } from '../notices/notice.ts';
import type { Clash } from './claims.ts';
import { filesOf } from './facts.ts';
import type { Target } from './plan.ts';
import { tidy } from './recorder.ts';
import type { Outcome } from './target.ts';

/** The build's status is the first of these that a target has. */
const GRAVITY: readonly number[] = [EXIT.internal, EXIT.usage, EXIT.fault, EXIT.undecided];

/** A path that starts from the configuration's folder, as it is from where the command was run. */
export const fromCaller = (folder: string, file: string): string =>
  isAbsolute(file) ? file : tidy(join(folder, file));

interface Entry {
  readonly outcome: Outcome;
  readonly wasRun: boolean;
}

const resultOf = ({ outcome, wasRun }: Entry) =>
  outcome.status !== EXIT.success ? 'failed' : wasRun ? 'built' : 'skipped';

export class Account {
  private readonly entries = new Map<string, Entry>();
  private told = 0;

  /** @param folder The configuration's, from where the command was run. */
  constructor(
    private readonly targets: readonly Target[],
    private readonly invocation: Invocation,
    private readonly folder: string,
    private readonly isJson: boolean,
  ) {}

  /** In the order of the targets. */
  get outcomes(): Map<string, Outcome> {
    return new Map(this.ended().map(({ target, outcome }) => [target.name, outcome]));
  }

  get status(): number {
    const statuses = new Set([...this.entries.values()].map(({ outcome }) => outcome.status));
    return GRAVITY.find((status) => statuses.has(status)) ?? EXIT.success;
  }

  add(name: string, outcome: Outcome, wasRun: boolean): void {
    this.entries.set(name, { outcome, wasRun });
    for (let next; (next = this.targets[this.told]) && this.entries.has(next.name); this.told++) this.tell(next.name);
  }

  /** Both targets fail, since the result depends on which came first. */
  addClash({ targets, message, hint }: Clash): void {
    this.invocation.notices.add({ ...usageNotice(message, hint), targets });
    for (const name of targets) {
      const entry = this.entries.get(name)!;
      this.entries.set(name, { ...entry, outcome: { ...entry.outcome, status: entry.outcome.status || EXIT.usage } });
    }
  }

  sumUp(): void {
    const ended = this.ended();
    const withResult = (result: string) => ended.filter((entry) => resultOf(entry) === result);
    const [built, skipped, failed] = [withResult('built').length, withResult('skipped').length, withResult('failed')];
    if (this.isJson) {
      const targets = ended.map((entry) => this.summaryOf(entry.target, entry));
      const summary = { version: 1, status: this.status, built, skipped, failed: failed.length, targets };
      return this.print(JSON.stringify(summary, undefined, 2));
    }
    const counts = `${plural(ended.length, 'target')}: ${built} built, ${skipped} up to date, ${failed.length} failed`;
    const failures = failed.map(({ target, outcome }) => `  ${printable(target.name)} (status ${outcome.status})`);
    this.print([counts, ...failures].join('\n'));
  }

  private ended(): (Entry & { target: Target })[] {
    return this.targets.flatMap((target) => {
      const entry = this.entries.get(target.name);
      return entry ? [{ ...entry, target }] : [];
    });
  }

  /** Of a target that was skipped, only the diagnostics are shown again. */
  private tell(name: string): void {
    const entry = this.entries.get(name)!;
    const isShown = entry.wasRun && !this.isJson;
    if (isShown) this.print(`${resultOf(entry)} ${printable(name)}`);
    for (const { messages, stdout } of entry.outcome.steps) {
      for (const message of messages) {
        if (typeof message !== 'string') this.invocation.notices.add({ ...this.placed(message), targets: [name] });
        else if (entry.wasRun) this.invocation.notices.add(message);
      }
      if (isShown && stdout) this.print(stdout.replace(/\n$/, ''));
    }
  }

  private summaryOf({ name, pipeline, deck }: Target, entry: Entry): object {
    const { status, outputs, facts, steps } = entry.outcome;
    const shown = (file: string): string => fromCaller(this.folder, file);
    return {
      name,
      pipeline,
      deck: shown(deck.file),
      result: resultOf(entry),
      status,
      inputs: filesOf(facts)
        .filter((file) => !outputs.includes(file))
        .map(shown),
      outputs: outputs.map(shown),
      steps: steps.map(({ messages, ...step }) => ({
        ...step,
        diagnostics: messages.flatMap((one) => (typeof one === 'string' ? [] : [flattened(this.placed(one))])),
      })),
    };
  }

  private placed(notice: Notice): Notice {
    return this.folder === '.' ? notice : renamed(notice, (file) => fromCaller(this.folder, file));
  }

  /** The build goes on though nobody reads this. */
  private print(text: string): void {
    this.invocation.attempt(() => this.invocation.print([text]));
  }
}
