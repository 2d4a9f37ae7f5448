/** Finds the one clock: the input that reaches every flip-flop's clock pin through buffers alone. */
import { bitName, type Facility, type FacilityId, type Ref } from '@decksmith/ir';
import type { DiagnosticList, Span } from '@decksmith/source';

interface Pin {
  readonly bit: Ref;
  readonly span: Span;
}

const keyOf = ({ facility, low }: Ref): string => `${facility} ${low}`;

export class ClockTree {
  readonly clockPins: Pin[] = [];
  /** The other inputs of gates and flip-flops, and the design's outputs. */
  readonly dataPins: Pin[] = [];
  private readonly sources = new Map<string, Ref>();

  addBuffer(input: Ref, output: Ref): void {
    this.sources.set(keyOf(output), input);
  }

  /** Undefined where there is no flip-flop. */
  findClock(facilities: readonly Facility[], diagnostics: DiagnosticList): FacilityId | undefined {
    const nameOf = ({ facility, low }: Ref): string => bitName(facilities[facility]!, low);
    const refuse = (span: Span, message: string, hint: string): void =>
      diagnostics.error('unsupported-clock', span, message, { hint });
    let clock: Ref | undefined;
    for (const { bit, span } of this.clockPins) {
      const root = this.rootOf(bit);
      const { kind, width } = facilities[root.facility]!;
      if (kind !== 'input')
        refuse(
          span,
          `the clock ${nameOf(root)} comes from logic`,
          'all flip-flops share one clock; give this one an enable, with XiDFFce',
        );
      else if (width > 1)
        refuse(span, `the clock ${nameOf(root)} is part of a bus`, 'give the clock a port of its own');
      else if (clock && clock.facility !== root.facility)
        refuse(span, `${nameOf(root)} is a second clock beside ${nameOf(clock)}`, 'all flip-flops share one clock');
      else clock = root;
    }
    if (!clock) return undefined;
    for (const { bit, span } of this.dataPins) {
      if (this.rootOf(bit).facility === clock.facility)
        refuse(
          span,
          `the clock ${nameOf(clock)} is used as data`,
          'it has no value within a cycle; connect it only to buffers and clock pins',
        );
    }
    return clock.facility;
  }

  /** It shortens the path that it takes. Buffers may form a ring, which is reported as a loop. */
  private rootOf(bit: Ref): Ref {
    const path = new Set<string>();
    let root = bit;
    for (let key = keyOf(root); this.sources.has(key) && !path.has(key); key = keyOf(root)) {
      path.add(key);
      root = this.sources.get(key)!;
    }
    for (const key of path) this.sources.set(key, root);
    return root;
  }
}
