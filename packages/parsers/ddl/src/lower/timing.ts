/**
 * Brings clocks and delays to whole cycles of the one clock that a design has.
 *
 * The cycle is the longest time that divides every phase of every clock. Times are exact: whole numbers of 1E-40 s.
 */
import type { Facility, FacilityId } from '@decksmith/ir';
import { type DiagnosticList, fail, limits } from '@decksmith/source';
import { type Token, upper } from '../lexer.ts';
import type { TimedItem } from '../syntax.ts';

export interface Timed extends TimedItem {
  readonly facility: FacilityId;
}

const SECOND = 10n ** 40n;

const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? a : gcd(b, a % b));

function readTime(token: Token): bigint {
  const [, whole, fraction = '', exponent = '0'] =
    /^(\d{1,15})(?:\.(\d{1,15}))?(?:E([+-]?\d{1,2}))?$/.exec(upper(token)) ?? [];
  const shift = 40 + Number(exponent) - fraction.length;
  if (whole === undefined || shift < 0 || BigInt(whole + fraction) === 0n) {
    fail('bad-constant', token.span, `${token.text} is not a time`, { hint: 'write a time above zero, such as 20E-9' });
  }
  return BigInt(whole + fraction) * 10n ** BigInt(shift);
}

/** Sets the `period` of each clock and the `cycles` of each delay. */
export function resolveTiming(timed: readonly Timed[], facilities: Facility[], diagnostics: DiagnosticList): void {
  const clocks = timed.filter(({ facility }) => facilities[facility]!.kind === 'clock');
  const delays = timed.filter(({ facility }) => facilities[facility]!.kind === 'delay');
  const dated = clocks.find(({ time }) => time);
  const phasesOf = ({ facility }: Timed): bigint => BigInt(facilities[facility]!.width);
  // Scaled so that every period divides evenly among its phases.
  const scale = clocks.map(phasesOf).reduce((all, phases) => (all * phases) / gcd(all, phases), 1n);
  const lengths = new Map<Timed, bigint>();

  for (const item of timed) {
    diagnostics.attempt(() => {
      const { name, time } = item;
      if (time) lengths.set(item, readTime(time) * scale);
      else if (clocks.includes(item) && dated) {
        fail(
          'timing',
          name.span,
          `clock ${upper(name)} has no period, so its pulses cannot be placed among the others'`,
          {
            related: [{ span: dated.name.span, message: 'this clock has one' }],
            hint: 'give every clock a period, or none',
          },
        );
      } else if (clocks.includes(item)) lengths.set(item, SECOND * scale);
    });
  }

  const steps = clocks.length
    ? clocks.map((clock) => (lengths.get(clock) ?? 0n) / phasesOf(clock))
    : [...lengths.values()];
  // With no clock, whole numbers count cycles, as they do beside a clock that has no period.
  const countsCycles = !clocks.length && steps.every((step) => step % SECOND === 0n);
  const cycle = countsCycles ? SECOND : steps.reduce(gcd, 0n);
  if (cycle === 0n) return;

  for (const item of [...clocks, ...delays]) {
    const { name, time, facility: id } = item;
    const length = lengths.get(item) ?? cycle;
    const facility = facilities[id]!;
    const span = (time ?? name).span;
    if (length % cycle !== 0n) {
      diagnostics.error('timing', span, `delay ${upper(name)} is not a whole number of clock cycles`, {
        hint: dated
          ? "make it a multiple of the clock's period, or of a phase's share of it"
          : 'give the clock a period, as in <TI> P(1E-6), or write the delay as a number of clock periods',
      });
    } else if (length / cycle > limits.cycles) {
      diagnostics.error('limit', span, `${upper(name)} takes ${length / cycle} cycles; the limit is ${limits.cycles}`, {
        hint: 'the cycle is the longest time that divides all clock periods, so choose periods with a larger common factor',
      });
    } else if (facility.kind === 'clock') facilities[id] = { ...facility, period: Number(length / cycle) };
    else if (facility.kind === 'delay') facilities[id] = { ...facility, cycles: Number(length / cycle) };
  }
}
