import { Random } from '@decksmith/source';
import { Dictionary, type Token, tokensOf } from './dictionary.ts';
import { disguised } from './disguises.ts';
import type { Reader, Sample } from './reader.ts';
import { TEXT_MUTATIONS } from './text-mutations.ts';
import { GENTLE_MUTATIONS, TOKEN_MUTATIONS } from './token-mutations.ts';

interface Seed {
  readonly name: string;
  readonly text: string;
  readonly tokens: readonly Token[];
}

/** Seeds up to this many bytes are equally likely. A larger one gets less of the time, as well as fewer mutants. */
const SMALL = 300;
const DISGUISED = 0.02;

/** A reader's mutants. Each depends only on its number and on the seeds. */
export class Mutants {
  private readonly seeds: readonly Seed[];
  /** Each seed as often as it is likely. */
  private readonly lots: readonly Seed[];
  private readonly allTokens: readonly (readonly Token[])[];
  private readonly dictionary: Dictionary;

  constructor(private readonly reader: Reader) {
    this.seeds = reader.seeds().map(({ name, bytes }) => {
      const text = Buffer.from(bytes).toString('latin1');
      return { name, text, tokens: tokensOf(text) };
    });
    const small = Math.max(SMALL, 1.5 * Math.min(...this.seeds.map(({ text }) => text.length)));
    this.lots = this.seeds.flatMap((seed) =>
      Array<Seed>(Math.ceil(200 * Math.min(1, small / seed.text.length) ** 2)).fill(seed),
    );
    this.allTokens = this.seeds.map(({ tokens }) => tokens);
    this.dictionary = new Dictionary(this.allTokens);
  }

  at(number: number): Sample {
    const { reshape, mend, disguised: share = DISGUISED } = this.reader;
    const random = new Random(number);
    const seed = random.pick(this.lots);
    let text = reshape && random.chance(0.3) ? reshape(seed.text, random) : seed.text;
    while (text === seed.text) text = this.mutated(seed, random);
    if (mend && random.chance(0.8)) text = mend(text);
    let { name } = seed;
    if (random.chance(share)) {
      text = disguised(text, random);
      if (random.chance(0.3)) text = this.withTextChanged(text, random);
      name = random.pick([name, 'deck', 'deck.txt', random.pick(this.seeds).name]);
    }
    return { name, bytes: Buffer.from(text, 'latin1') };
  }

  /** Few changes leave a text readable, but a small seed has too few single ones to fill a long run. */
  private mutated(seed: Seed, random: Random): string {
    const isGentle = random.chance(0.45);
    const changes = random.pick(isGentle ? [1, 2, 2, 2, 3] : [1, 1, 2, 2, 3, 5]);
    const material = { random, dictionary: this.dictionary, seeds: this.allTokens };
    const tokens = seed.tokens.slice();
    let ofText = 0;
    for (let change = 0; change < changes; change++) {
      if (isGentle) random.pick(GENTLE_MUTATIONS)(tokens, material);
      else if (tokens.length && random.chance(0.55)) random.pick(TOKEN_MUTATIONS)(tokens, material);
      else ofText++;
    }
    let text = '';
    for (const token of tokens) text += token.text + token.space;
    for (; ofText > 0; ofText--) text = this.withTextChanged(text, random);
    return text;
  }

  private withTextChanged(text: string, random: Random): string {
    return text && random.pick(TEXT_MUTATIONS)(text, random, random.pick(this.seeds).text);
  }
}
