/** What several formats can say and a Network cannot hold. */
import { fail, type Span } from '@decksmith/source';

export function refuseLatch(span: Span, what: string): never {
  fail('unsupported', span, `${what} is a level-sensitive latch`, {
    hint: 'use a flip-flop; in Verilog, a latch comes from a path on which a variable gets no value',
  });
}

export function refuseHighImpedance(span: Span): never {
  fail('unsupported', span, 'the value z needs a three-state driver', {
    hint: "use a multiplexer, as Yosys's tribuf -logic does",
  });
}
