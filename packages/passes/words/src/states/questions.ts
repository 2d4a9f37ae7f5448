/** What can be proved of an automaton's moves, for all values of the inputs, the memories and the other registers. */
import { Bits } from '@decksmith/bitblast';
import { allOf, constant, type Design, equal, type Expr, wholeOf } from '@decksmith/ir';
import { Aig, type Literal, LOW } from '@decksmith/logic';
import { AigSolver } from '@decksmith/sat';
import { translate } from '@decksmith/translate';
import { type Automaton, type Move, movesFrom } from './automata.ts';

/** Two moves to different codes, which were not shown to exclude each other while the register holds `code`. */
export interface Clash {
  readonly code: bigint;
  readonly first: Move;
  readonly second: Move;
  readonly isCertain: boolean;
}

export class MoveQuestions {
  private readonly aig = new Aig();
  private readonly solver = new AigSolver(this.aig);
  private readonly bits: Bits;

  /** The equations keep the design's facility ids, so they give its expressions a meaning. */
  constructor(private readonly design: Design) {
    const inputs = new Map<string, Literal>();
    const free = (key: string): Literal => {
      if (!inputs.has(key)) inputs.set(key, this.aig.addInput());
      return inputs.get(key)!;
    };
    this.bits = new Bits(translate(design).output, this.aig, {
      bit: (facility, offset) => free(`${facility} ${offset}`),
      word: (memory, address) =>
        Array.from({ length: design.facilities[memory]!.width }, (_, bit) =>
          free(`${memory} ${bit} ${address.join()}`),
        ),
    });
  }

  findClash(automaton: Automaton): Clash | undefined {
    const { aig, solver } = this;
    for (const code of automaton.codes) {
      const here = this.holds(automaton, code);
      const moves = movesFrom(automaton, code);
      const active = moves.map(({ tests, enable }) => this.literalOf([...tests, enable]));
      for (const [at, second] of moves.entries()) {
        const rivals = moves.slice(0, at).map(({ to }, other) => (to === second.to ? LOW : active[other]!));
        const answerFor = (rival: Literal) => solver.canHold([here, active[at]!, rival]);
        if (answerFor(aig.all('or', rivals)) === 'no') continue;
        for (const [other, rival] of rivals.entries()) {
          const answer = answerFor(rival);
          if (answer !== 'no') return { code, first: moves[other]!, second, isCertain: answer === 'yes' };
        }
      }
    }
    return undefined;
  }

  /** Whether a condition is shown to hold whenever the register has a code. */
  isImplied(automaton: Automaton, code: bigint, condition: Expr): boolean {
    return this.solver.canHold([this.holds(automaton, code), this.literalOf([condition]) ^ 1]) === 'no';
  }

  /** The enable that all the moves have, if there is one. */
  commonEnable({ moves }: Automaton): Expr | undefined {
    const enables = [...moves.values()].flat().map(({ enable }) => enable);
    return new Set(enables.map((enable) => this.literalOf([enable]))).size === 1 ? enables[0] : undefined;
  }

  release(): void {
    this.solver.release();
  }

  private holds({ register }: Automaton, code: bigint): Literal {
    const whole = wholeOf(this.design, register);
    return this.literalOf([equal(whole, constant(code, whole.width))]);
  }

  private literalOf(conditions: readonly Expr[]): Literal {
    return this.bits.bit(allOf(conditions), 0);
  }
}
