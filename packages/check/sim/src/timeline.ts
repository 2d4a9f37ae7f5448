import type { Design, FacilityId, Run, Waveform } from '@decksmith/ir';
import { fail, limits } from '@decksmith/source';

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** The first of `first`, `first + period` and so on that is later than `time`. */
export function nextAfter(time: number, first: number, period: number): number {
  return time < first ? first : first + (Math.floor((time - first) / period) + 1) * period;
}

interface Clock extends Waveform {
  readonly facility: FacilityId;
  readonly phases: number;
  /** The period's share for one phase. */
  readonly share: number;
}

/** Places a run's clock pulses, and the design's cycles, in time. A cycle ends where a pulse could. */
export class Timeline {
  readonly clocks: Clock[] = [];
  /** The time units in a cycle. */
  readonly tick: number;
  private readonly origin: number;

  constructor(private readonly run: Run) {
    run.design.facilities.forEach((facility, id) => {
      const natural =
        facility.kind === 'clock'
          ? { period: 2 * facility.period, width: 1, phase: 0, span: facility.span }
          : undefined;
      const waveform = run.waveforms.get(id) ?? natural;
      if (waveform)
        this.clocks.push({
          ...waveform,
          facility: id,
          phases: facility.width,
          share: waveform.period / facility.width,
        });
    });
    const own = this.clocks.filter(({ facility }) => run.design.facilities[facility]!.kind === 'clock');
    this.origin = own.length ? Math.min(...own.map(({ phase }) => phase)) : 0;
    this.tick = own.reduce((tick, { share, phase }) => gcd(gcd(tick, share), phase - this.origin), 0) || 2;
  }

  /** The design with the run's delays, in cycles. */
  design(): Design {
    const facilities = this.run.design.facilities.map((facility, id) => {
      const delay = this.run.delays.get(id);
      if (!delay || facility.kind !== 'delay') return facility;
      const cycles = delay.time / this.tick;
      if (Number.isInteger(cycles) && cycles <= limits.cycles) return { ...facility, cycles };
      fail('timing', delay.span, `a delay of ${delay.time} is not a whole number of cycles up to ${limits.cycles}`, {
        hint: `a cycle takes ${this.tick} time units`,
      });
    });
    return { ...this.run.design, facilities };
  }

  endsCycle(time: number): boolean {
    return time > this.origin && (time - this.origin) % this.tick === 0;
  }

  startsCycle(time: number): boolean {
    return time === this.origin || this.endsCycle(time);
  }

  /** Whether there are only the design's clocks, and they pulse in the cycles in which they would by themselves. */
  get isNatural(): boolean {
    return this.clocks.every(({ facility, phase, period, share, width }) => {
      const own = this.run.design.facilities[facility]!;
      return own.kind === 'clock' && phase === this.origin && period === this.tick * own.period && width < share;
    });
  }

  /** The phases whose pulses end at an instant. */
  endingAt(clock: Clock, time: number): bigint {
    return this.levelAt(clock, time - 1) & ~this.levelAt(clock, time);
  }

  levelAt({ phase, period, share, width, phases }: Clock, time: number): bigint {
    const within = (time - phase) % period;
    return time >= phase && within % share >= share - width
      ? 1n << BigInt(phases - 1 - Math.floor(within / share))
      : 0n;
  }

  /** The next instant at which a cycle ends or a clock changes. */
  nextChange(time: number): number {
    return this.clocks.reduce(
      (next, { phase, share, width }) =>
        Math.min(next, nextAfter(time, phase + share - width, share), nextAfter(time, phase + share, share)),
      nextAfter(time, this.origin + this.tick, this.tick),
    );
  }
}
