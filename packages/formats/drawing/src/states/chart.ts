/** A state graph as it is drawn, whatever it came from. */
import type { Span } from '@decksmith/source';

export interface Place {
  /** `any` stands for every state, and `computed` for a next state that data gives. */
  readonly kind: 'state' | 'any' | 'computed';
  readonly name: string;
  readonly code?: string | undefined;
  readonly isStart?: boolean;
  /** It only stands for a state that is drawn on this other sheet. */
  readonly sheet?: number | undefined;
  readonly span?: Span | undefined;
}

export interface Arrow {
  readonly from: Place;
  readonly to: Place;
  /** Empty if it is always taken. */
  readonly label: string;
  readonly span: Span | undefined;
}

export interface Chart {
  readonly name: string;
  readonly title: string;
  readonly notes: readonly string[];
  readonly states: readonly Place[];
  readonly arrows: readonly Arrow[];
}
