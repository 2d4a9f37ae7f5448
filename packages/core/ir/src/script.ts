/**
 * A simulation script: what a deck's simulation cards say, free of their syntax.
 * Time is counted in units of which a cycle has two, unless a waveform says otherwise.
 */
import type { Span } from '@decksmith/source';
import type { Design, FacilityId } from './design.ts';
import type { Expr } from './expr.ts';
import type { Radix } from './trace.ts';

export type When =
  /** When the condition rises, and at time 0 if it is 1 then. */
  | { readonly kind: 'trigger'; readonly condition: Expr }
  | { readonly kind: 'periodic'; readonly period: number; readonly first: number }
  | { readonly kind: 'timed'; readonly time: number };

/** A value with the name under which the user asked for it. */
export interface Probe {
  readonly label: string;
  readonly value: Expr;
  /** As in `Named`. */
  readonly symbols?: readonly string[] | undefined;
}

/** Gives a value to bits of facilities, or to a memory word. */
export interface Setting {
  readonly target: Expr;
  readonly value: bigint;
}

/** A pulse ends at `phase + period`, `phase + 2 * period` and so on, and lasts `width`. */
export interface Waveform {
  readonly period: number;
  readonly width: number;
  readonly phase: number;
  readonly span: Span;
}

/** A signal of the script's own, which follows `source` after `delay` time units. */
export interface Follower {
  readonly facility: FacilityId;
  readonly source: Expr;
  readonly delay: number;
}

/** Each time, the next group of settings. A cyclic feed starts over; any other ends the run when it has no more. */
export interface Feed {
  readonly when: When;
  readonly groups: readonly (readonly Setting[])[];
  readonly cyclic: boolean;
}

export interface Run {
  /** The design, with an input added for each of the script's own clocks and followers. */
  readonly design: Design;
  readonly waveforms: ReadonlyMap<FacilityId, Waveform>;
  /** New lengths for the design's delays, in time units. */
  readonly delays: ReadonlyMap<FacilityId, { readonly time: number; readonly span: Span }>;
  /** A follower reads only those before it. */
  readonly followers: readonly Follower[];
  readonly initial: readonly Setting[];
  readonly feeds: readonly Feed[];
  readonly outputs: readonly { readonly when: When; readonly probes: readonly Probe[] }[];
  readonly dumps: readonly {
    readonly when: When;
    readonly memory: FacilityId;
    readonly from: number;
    readonly to: number;
  }[];
  readonly stops: readonly When[];
  readonly radix: Radix;
  readonly span: Span;
}
