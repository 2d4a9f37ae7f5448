/** The ways in which a deck's cards end a run, as logic beside the design, so that no engine needs to be asked in each cycle. */
import {
  add,
  allOf,
  anyOf,
  bitLength,
  concat,
  constant,
  type Design,
  equal,
  type Expr,
  FALSE,
  less,
  mux,
  plainShape,
  reduce,
  type Ref,
  ref,
  type Schedule,
  type Statement,
  TRUE,
} from '@decksmith/ir';

export interface Endings {
  /** With the two registers that count repeats, and the input `quiet`. Other facilities keep their ids. */
  readonly design: Design;
  /** To be set to 1 once no event is to come. */
  readonly quiet: Ref;
  /** The cycles in a row that had the same activities. To be set to 0 at the start and at each event. */
  readonly times: Ref;
  readonly idle: Expr;
  readonly ends: Expr | undefined;
}

export function withEndings(design: Design, { idle, repeats }: Schedule): Endings {
  const facilities = [...design.facilities];
  const { span } = design.blocks[0]!;
  const declare = (name: string, width: number, kind: 'input' | 'register'): Ref => {
    const role = kind === 'input' ? { kind, declaredAs: 'terminal' as const } : { kind, initial: 0n };
    return ref(
      facilities.push({ ...role, name, localName: name, block: 0, span, width, shape: plainShape(width) }) - 1,
      width,
    );
  };
  const quiet = declare('run_quiet', 1, 'input');
  const times = declare('run_times', bitLength(repeats?.most ?? 0) + 1, 'register');
  const isIdle = idle ? allOf([quiet, idle]) : FALSE;
  const ends = idle ? [isIdle] : [];
  const counting: Statement[] = [];
  if (repeats?.activities.length) {
    const active = concat(repeats.activities);
    const previous = declare('run_previous', active.width, 'register');
    const number = (value: number): Expr => constant(BigInt(value), times.width);
    const isBusy = reduce('or', active);
    const count = mux(allOf([isBusy, equal(active, previous)]), add(times, number(1)), number(1));
    counting.push(
      { kind: 'transfer', target: [times], source: count, enable: TRUE, span },
      { kind: 'transfer', target: [previous], source: active, enable: TRUE, span },
    );
    ends.push(allOf([less(number(repeats.most), count), isBusy]));
  }
  const bodies = design.bodies.map((body, block) => (block ? body : [...body, ...counting]));
  return {
    design: { ...design, facilities, bodies },
    quiet,
    times,
    idle: isIdle,
    ends: ends.length ? anyOf(ends) : undefined,
  };
}
