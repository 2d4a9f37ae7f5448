/**
 * Fits straight lines to a library's curves. Tables reach far beyond the loads and slews of ordinary nets, so their
 * middles would mislead. The library itself says what is typical: the load is that of its median input pin, and the
 * slew is what its median path gives to a few such pins.
 */
import { type PinTiming, UNIT_DELAY } from '@decksmith/logic';
import type { Arcs } from './arcs.ts';
import type { Curve } from './tables.ts';

/** In typical pins. The line is exact at the light and at the heavy load. */
const FANOUT = { light: 1, typical: 2, heavy: 6 };
/** A slew depends only weakly on the slew before it, so it settles at once. */
const SLEW_ROUNDS = 3;

export class Fit {
  private readonly load: number;
  private readonly slew: number = 0;
  /** For a path that has no times. It is undefined if none has any. */
  readonly typical: Omit<PinTiming, 'load'> | undefined;

  /** @param scale Turns the library's times into those of the result. */
  constructor(
    paths: readonly Arcs[],
    private readonly scale: number,
  ) {
    this.load = median(paths.map(({ load }) => load).filter((load) => load > 0)) ?? 0;
    const slews = paths.flatMap(({ slews }) => slews);
    for (let round = 0; round < SLEW_ROUNDS; round++)
      this.slew = median(slews.map((curve) => this.worst([curve], FANOUT.typical))) ?? 0;
    const lines = paths.filter(({ times }) => times.length).map(({ times }) => this.line(times));
    this.typical = lines.length
      ? { delay: median(lines.map(({ delay }) => delay))!, slope: median(lines.map(({ slope }) => slope))! }
      : undefined;
  }

  path({ load, times }: Arcs): PinTiming {
    return { ...(times.length ? this.line(times) : (this.typical ?? UNIT_DELAY)), load };
  }

  setup({ load, times }: Arcs): PinTiming {
    return { load, delay: this.tidy(this.worst(times, 0)), slope: 0 };
  }

  private line(times: readonly Curve[]): Omit<PinTiming, 'load'> {
    const light = this.worst(times, FANOUT.light);
    const perPin = Math.max(0, this.worst(times, FANOUT.heavy) - light) / (FANOUT.heavy - FANOUT.light);
    return { delay: this.tidy(light - perPin * FANOUT.light), slope: this.tidy(perPin / this.load) };
  }

  private worst(curves: readonly Curve[], fanout: number): number {
    return curves.reduce((most, curve) => Math.max(most, curve(this.slew, fanout * this.load)), 0);
  }

  /** Mapping needs times that are finite and not negative. */
  private tidy(time: number): number {
    const scaled = Number((time * this.scale).toPrecision(6));
    return scaled > 0 && Number.isFinite(scaled) ? scaled : 0;
  }
}

function median(values: readonly number[]): number | undefined {
  return Float64Array.from(values).sort()[values.length >> 1];
}
