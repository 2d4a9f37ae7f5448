import {
  asRefs,
  bitLength,
  type Design,
  type Expr,
  type Feed,
  type Probe,
  type Radix,
  type Run,
  type Setting,
  type Waveform,
  type When,
} from '@decksmith/ir';
import { type DiagnosticList, fail, plural, type Span } from '@decksmith/source';
import { quote } from '../errors.ts';
import type { Token } from '../lexer.ts';
import { lowerCondition } from '../lower/expressions.ts';
import { type Item, splitItems } from '../parse.ts';
import { dataOf, type Datum, decimal, groupsOf, itemsOf, spanOfItem } from './fields.ts';
import { formulaOf, ScriptNames } from './names.ts';

/** In the order in which they are lowered: definitions before their uses. */
export const KINDS = ['FL', 'CL', 'TR', 'DE', 'LI', 'IN', 'RE', 'LO', 'OU', 'DU', 'ST'] as const;

export interface Command {
  readonly kind: (typeof KINDS)[number];
  readonly tag: Token;
  readonly tokens: readonly Token[];
}

const FORMS = {
  CL: [2, '<CL> clocks/period, width, phase/'],
  TR: [2, '<TR> NAME/expression/'],
  DE: [2, '<DE> delays/time/'],
  LI: [2, '<LI> NAME/facilities/'],
  IN: [2, '<IN> facilities/values/'],
  RE: [3, '<RE> when/facilities/values/'],
  LO: [3, '<LO> when/facilities/values/'],
  OU: [2, '<OU> when/facilities/'],
  DU: [2, '<DU> when/M(first:last)/'],
} as const;

const RADIXES: readonly Radix[] = [2, 8, 10, 16];

export function lowerRun(commands: readonly Command[], design: Design, span: Span, diagnostics: DiagnosticList): Run {
  const run = new RunBuilder(design, diagnostics);
  for (const kind of KINDS) {
    for (const command of commands) if (command.kind === kind) diagnostics.attempt(() => run.add(command));
  }
  return run.finish(span);
}

class RunBuilder {
  private readonly names: ScriptNames;
  private readonly waveforms = new Map<number, Waveform>();
  private readonly delays = new Map<number, { time: number; span: Span }>();
  private readonly followers = new Map<number, { facility: number; source: Expr; delay: number }>();
  private readonly initial: Setting[][] = [];
  private readonly feeds: Feed[] = [];
  private readonly outputs: { when: When; probes: Probe[] }[] = [];
  private readonly dumps: Run['dumps'][number][] = [];
  private readonly stops: When[] = [];
  private inputRadix: Radix | undefined;
  private radix: Radix = 8;

  constructor(
    design: Design,
    private readonly diagnostics: DiagnosticList,
  ) {
    this.names = new ScriptNames(design, diagnostics);
  }

  finish(span: Span): Run {
    const { waveforms, delays, feeds, outputs, dumps, stops, radix } = this;
    const [design, followers, initial] = [this.names.design(), [...this.followers.values()], this.initial.flat()];
    return { design, waveforms, delays, followers, initial, feeds, outputs, dumps, stops, radix, span };
  }

  add({ kind, tag, tokens }: Command): void {
    if (kind === 'FL') for (const item of splitItems(tokens, tag)) this.flag(item);
    else if (kind === 'ST') for (const item of splitItems(tokens, tag)) this.stops.push(this.when(item));
    else {
      const [size, form] = FORMS[kind];
      for (const group of groupsOf(tokens, tag, size, form)) this.diagnostics.attempt(() => this.group(kind, group));
    }
  }

  private group(kind: keyof typeof FORMS, fields: Item[]): void {
    const [first, second, third] = fields as [Item, Item, Item];
    switch (kind) {
      case 'CL':
        return this.clocks(first, second);
      case 'TR':
        return this.trigger(first, second);
      case 'DE':
        return this.delay(first, second);
      case 'LI':
        return this.names.defineList(first, second);
      case 'IN':
        this.initial.push(this.settings(first, second, true)[0]!);
        return;
      case 'RE':
      case 'LO':
        this.feeds.push({ when: this.when(first), groups: this.settings(second, third, false), cyclic: kind === 'LO' });
        return;
      case 'OU':
        this.outputs.push({ when: this.when(first), probes: this.names.probes(second) });
        return;
      case 'DU':
        for (const item of itemsOf(second)) this.dumps.push({ when: this.when(first), ...this.names.dumpRange(item) });
    }
  }

  private flag(item: Item): void {
    const flag = decimal(item, 'the number of a flag', 1);
    if (flag >= 2 && flag <= 5) this.inputRadix = RADIXES[flag - 2];
    else if (flag >= 6 && flag <= 9) this.radix = RADIXES[flag - 6]!;
    else {
      this.diagnostics.warn('ignored-flag', spanOfItem(item), `flag ${flag} has no effect`, {
        hint: 'flags 2 to 5 set the radix of data, and 6 to 9 that of output',
      });
    }
  }

  /** A time, `period, first time`, or a trigger. */
  private when(field: Item): When {
    const [first, second, ...more] = itemsOf(field) as [Item, ...Item[]];
    if (more.length)
      fail('syntax', spanOfItem(field), 'expected a trigger, a time, or a period and a first time', {
        hint: 'write DONE, 40 or 4,2',
      });
    if (second) return { kind: 'periodic', period: decimal(first, 'a period', 1), first: decimal(second, 'a time') };
    if (first.tokens.length === 1 && first.tokens[0]!.type === 'number')
      return { kind: 'timed', time: decimal(first, 'a time') };
    return { kind: 'trigger', condition: lowerCondition(formulaOf(first), this.names.site) };
  }

  private clocks(list: Item, times: Item): void {
    const span = spanOfItem(times);
    const [first, second, third, ...more] = itemsOf(times) as [Item, ...Item[]];
    const period = decimal(first, 'a period', 2);
    for (const item of itemsOf(list)) {
      const clock = this.names.clock(item);
      const share = period / clock.width;
      const width = second ? decimal(second, 'a pulse width', 1) : Math.floor(share / 2);
      if (more.length || !Number.isInteger(share) || width < 1 || width >= share) {
        fail('timing', span, `this is no waveform for a clock of ${plural(clock.width, 'phase')}`, {
          hint: 'write period, width, phase; the period divides evenly among the phases, and a pulse is shorter than its share',
        });
      }
      this.waveforms.set(clock.facility, { period, width, phase: third ? decimal(third, 'a phase') : 0, span });
    }
  }

  private trigger(name: Item, expression: Item): void {
    const source = this.diagnostics.attempt(() => lowerCondition(formulaOf(expression), this.names.site));
    const facility = this.names.defineSignal(name);
    // A trigger that a later run defines again takes its new place, after the triggers that it may now read.
    this.followers.delete(facility);
    if (source) this.followers.set(facility, { facility, source, delay: 0 });
  }

  private delay(list: Item, times: Item): void {
    const time = decimal(times, 'a time', 1);
    for (const { label, value, span } of this.names.probes(list)) {
      const follower = value.op === 'ref' ? this.followers.get(value.facility) : undefined;
      if (follower) follower.delay = time;
      else if (value.op === 'ref' && this.names.facilities[value.facility]!.kind === 'delay') {
        this.delays.set(value.facility, { time, span: spanOfItem(times) });
      } else {
        fail('bad-reference', span, `${label} is not a delay or a trigger`, {
          hint: `for a new delay, give its input with <TR> NAME/${label}/ and its time with <DE> NAME/${time}/`,
        });
      }
    }
  }

  /** The values in groups, one value for each facility. */
  private settings(list: Item, values: Item, once: boolean): Setting[][] {
    const targets = this.names.probes(list);
    for (const target of targets) this.checkSettable(target);
    const data = dataOf(values, this.inputRadix, this.names.site.context);
    if (once ? data.length !== targets.length : data.length % targets.length !== 0) {
      const counts = `${plural(data.length, 'value')} for ${plural(targets.length, 'facility', 'facilities')}`;
      fail('argument-count', spanOfItem(values), counts, {
        hint: `give one value for each${once ? '' : ', each time'}`,
      });
    }
    return Array.from({ length: data.length / targets.length }, (_, group) =>
      targets.map((target, index) => ({
        target: target.value,
        value: sized(data[group * targets.length + index]!, target),
      })),
    );
  }

  private checkSettable({ label, value, span }: Probe & { span: Span }): void {
    const settable = (id: number): boolean =>
      ['input', 'register', 'delay'].includes(this.names.facilities[id]!.kind) && !this.waveforms.has(id);
    if (value.op === 'read' || asRefs(value)?.every(({ facility }) => settable(facility))) return;
    fail('bad-target', span, `${label} cannot be given a value, since the design computes it`, {
      hint: "set an input, a register, a memory word, a delay or an element's output",
    });
  }
}

function sized({ value, span }: Datum, { label, value: { width } }: Probe): bigint {
  if (value >= 0 ? bitLength(value) <= width : BigInt.asIntN(width, value) === value)
    return BigInt.asUintN(width, value);
  fail('out-of-range', span, `${quote(span)} does not fit ${label}, which has ${plural(width, 'bit')}`, {
    hint: 'check the value, and the radix that the flags give it',
  });
}
