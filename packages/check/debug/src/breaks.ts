/** Breaks: what each waits for, and how its hits are counted. */
import type { Expr } from '@decksmith/ir';
import { columns, fail, type Span, textOf } from '@decksmith/source';
import type { Machine } from './machine.ts';
import type { Arrival, Places } from './places.ts';
import { countOf, groupsOf, isEmpty, required, trimmed, unquoted } from './text.ts';
import type { Values } from './values.ts';

interface Trigger {
  /** Is asked once at each moment. Gives what there is to tell of a hit, which may be nothing. */
  hit(machine: Machine): string | undefined;
  /** Takes the present values as known, so that what the user sets is no hit. */
  settle?(machine: Machine): void;
}

interface Counts {
  after?: number;
  every?: number;
  once?: boolean;
}

interface Break extends Counts {
  readonly text: string;
  readonly trigger: Trigger;
  readonly guard: Expr | undefined;
  hits: number;
}

/** Each is compared at every moment. */
const MOST_WATCHED = 4096;

export class Breaks {
  readonly all = new Map<number, Break>();
  private made = 0;

  constructor(
    private readonly places: Places,
    private readonly values: Values,
  ) {}

  /** Reads `SUBJECT [COUNTS] [if CONDITION] [COUNTS]`, and returns the new break's number. */
  add(kind: 'break' | 'watch', span: Span, machine: Machine): number {
    const counts: Counts = {};
    const whole = withoutCounts(span, counts);
    const [before = whole, test] = groupsOf(whole, /^(|.*?\s)if(?=[\s(])(.*)$/dis) ?? [];
    const subject = withoutCounts(before, counts);
    const condition = test && this.values.condition(test);
    const isPlain = kind === 'break' && condition && isEmpty(subject);
    const trigger = isPlain
      ? rising(condition)
      : kind === 'watch'
        ? this.change(subject, machine)
        : this.place(subject);
    trigger.settle?.(machine);
    const text = `${kind === 'watch' ? 'watch ' : /^\d+$/.test(textOf(subject)) ? 'line ' : ''}${textOf(span)}`;
    this.all.set(++this.made, { ...counts, text, trigger, guard: isPlain ? undefined : condition, hits: 0 });
    return this.made;
  }

  settle(machine: Machine): void {
    for (const { trigger } of this.all.values()) trigger.settle?.(machine);
  }

  /** A line for each break that stops the run at this moment. */
  stops(machine: Machine): string[] {
    const lines: string[] = [];
    for (const [number, own] of this.all) {
      const { trigger, guard, after = 0, every = 1, once } = own;
      const remark = trigger.hit(machine);
      if (remark === undefined || (guard && !machine.holds(guard))) continue;
      if (++own.hits <= after || (own.hits - after) % every !== 0) continue;
      lines.push(`break ${number}: ${remark || own.text}`);
      if (once) this.all.delete(number);
    }
    return lines;
  }

  list(): string[] {
    if (!this.all.size) return ['there are no breaks'];
    return columns([
      ['BREAK', 'HITS', 'AT'],
      ...[...this.all].map(([number, { hits, text }]) => [`${number}`, `${hits}`, text]),
    ]);
  }

  private place(span: Span): Trigger {
    const { places, values } = this;
    const text = textOf(required(span, 'a label, a state, a line or a condition', 'break FETCH'));
    const [file, line] = groupsOf(span, /^(?:([^?]+):)?(\d+)$/d) ?? [];
    if (line) return arriving(places.line(countOf(line), file, span));
    const isName = /^(?:[\w.$]+|"[^"]+")$/.test(text) || !('problem' in values.directory.find(text));
    if (!isName) return rising(values.condition(span));

    const label = places.label(unquoted(span));
    if (label) return arriving(label);
    const found = values.directory.find(unquoted(span));
    if ('problem' in found) fail('undeclared', span, found.problem, { hint: places.suggestion(text) ?? found.hint });
    const state = places.state(found.value);
    if (state) return arriving(state);
    if (found.width === 1) return rising(values.condition(span));
    fail('bad-reference', span, `${text} is no label, state or condition`, {
      hint: `write watch ${text} to stop when it changes, or break if ${text} == 1`,
    });
  }

  private change(span: Span, { simulator }: Machine): Trigger {
    const { values } = this;
    const item = values.item(required(span, 'a value', 'watch ACC'), simulator);
    if ('count' in item && item.count > MOST_WATCHED)
      fail('limit', span, `a watch takes at most ${MOST_WATCHED} words`, { hint: 'give a range, as in M[0:99]' });
    const parts = values.partsOf(item);
    let known: bigint[] = [];
    return {
      settle: (machine) => void (known = parts.map((part) => machine.simulator.get(part))),
      hit(machine) {
        let changes: string[] | undefined;
        parts.forEach((part, at) => {
          const [before, now] = [known[at]!, machine.simulator.get(part)];
          if (now === before) return;
          (changes ??= []).push(
            `${values.partName(item, at)} changed from ${values.text(before, part)} to ${values.text(now, part)}`,
          );
          known[at] = now;
        });
        return changes?.join('; ');
      },
    };
  }
}

const arriving = (arrival: Arrival): Trigger => ({ hit: (machine) => (arrival(machine) ? '' : undefined) });

function rising(condition: Expr): Trigger {
  let held = false;
  return {
    settle: (machine) => void (held = !machine.isFresh && machine.holds(condition)),
    hit(machine) {
      const before = held;
      held = machine.holds(condition);
      return held && !before ? '' : undefined;
    },
  };
}

function withoutCounts(span: Span, counts: Counts): Span {
  for (let rest = span; ;) {
    const [word, number] = groupsOf(rest, /\s(once(?=$)|after|every)(?:\s+(\S+))?$/di) ?? [];
    if (!word) return rest;
    const name = textOf(word).toLowerCase() as keyof Counts;
    if (name in counts) fail('duplicate-name', word, `${name} is given twice`);
    if (name === 'once') counts.once = true;
    else counts[name] = countOf(number ?? trimmed(word, name.length), +(name === 'every'));
    rest = trimmed(rest, 0, word.start - rest.start);
  }
}
