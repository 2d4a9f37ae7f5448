/** Mutations of tokens and numbers. Most keep the syntax, so that they reach what lies behind the parser. */
import type { Random } from '@decksmith/source';
import { type Dictionary, type Kind, type Token, tokenOf } from './dictionary.ts';

export interface Material {
  readonly random: Random;
  readonly dictionary: Dictionary;
  /** The tokens of every seed. */
  readonly seeds: readonly (readonly Token[])[];
}

/** Changes the tokens in place. There is at least one. */
type Mutation = (tokens: Token[], material: Material) => void;

const EDGES = [5n, 6n, 7n, 8n, 24n, 31n, 32n, 53n, 63n, 64n]
  .flatMap((bits) => [-1n, 0n, 1n].map((step) => `${2n ** bits + step}`))
  .concat('4096', '4097', '65537');
const ODD_NUMBERS = ['0', '00', '-0', '-1', '-99999999999', '0.5', '1e9', '1E400', '1E-400', '0x', '9'.repeat(400)];
const ODD_NAMES = ['__proto__', 'constructor', 'toString', 'length', 'clk', 'rst', 'module', 'N'.repeat(300)];
const CLOSERS = new Map(['()', '[]', '{}', '<>'].map(([open, close]) => [open!, close!]));

/** A random place that suits, or any if none is found. */
function place(tokens: readonly Token[], random: Random, suits: (token: Token) => boolean): number {
  let at = random.below(tokens.length);
  for (let left = 2 * tokens.length; left > 0 && !suits(tokens[at]!); left--) at = random.below(tokens.length);
  return at;
}

const placeOfKind = (tokens: readonly Token[], random: Random, kind: Kind): number =>
  place(tokens, random, (token) => token.kind === kind);

function respell(tokens: Token[], at: number, text: string): void {
  tokens[at] = tokenOf(text, tokens[at]!.space);
}

/** A bracketed group, or the stretch from a sign up to the next like it, such as an item of a list. */
function phrase(tokens: readonly Token[], from: number): Token[] {
  const { text } = tokens[from]!;
  const closer = CLOSERS.get(text);
  for (let at = from + 1, depth = 0; at < tokens.length && depth >= 0; at++) {
    const next = tokens[at]!.text;
    if (depth === 0 && next === (closer ?? text)) return tokens.slice(from, closer ? at + 1 : at);
    depth += /^[([{]$/.test(next) ? 1 : /^[)\]}]$/.test(next) ? -1 : 0;
    if (depth < 0) return tokens.slice(from, at);
  }
  return tokens.slice(from, from + 2);
}

const changeNumber: Mutation = (tokens, { random }) => {
  const at = placeOfKind(tokens, random, 'number');
  const old = Number(tokens[at]!.text) || 0;
  const way = random.below(12);
  if (way < 2) respell(tokens, at, random.pick(way ? EDGES : ODD_NUMBERS));
  else respell(tokens, at, `${way < 5 ? Math.abs(old + random.pick([-1, 1])) : random.below(way < 10 ? 10 : 100)}`);
};

const confuseNames: Mutation = (tokens, { random }) => {
  const kind = random.chance(0.8) ? 'name' : 'word';
  const at = placeOfKind(tokens, random, kind);
  const other = place(tokens, random, (token) => token.kind === kind && token.text !== tokens[at]!.text);
  respell(tokens, at, tokens[other]!.text);
};

const renameEverywhere: Mutation = (tokens, { random, dictionary }) => {
  const old = tokens[placeOfKind(tokens, random, random.pick(['name', 'name', 'word', 'number'] as const))]!;
  const other = old.kind === 'number' ? `${random.below(random.pick([5, 5, 70]))}` : random.pick(ODD_NAMES);
  const text = random.chance(0.2) ? random.pick(dictionary.tokens).text : other;
  tokens.forEach((token, at) => token.text === old.text && respell(tokens, at, text));
};

const replaceByFitting: Mutation = (tokens, { random, dictionary }) => {
  const at = random.below(tokens.length);
  respell(tokens, at, random.pick(dictionary.fitting(tokens, at)).text);
};

const insertAny: Mutation = (tokens, { random, dictionary }) =>
  void tokens.splice(random.below(tokens.length + 1), random.below(2), random.pick(dictionary.tokens));

const drop: Mutation = (tokens, { random }) => void tokens.splice(random.below(tokens.length), 1 + random.below(3));

const dropPhrase: Mutation = (tokens, { random }) => {
  const at = placeOfKind(tokens, random, 'sign');
  tokens.splice(at, phrase(tokens, at).length);
};

/** Takes a phrase from any seed to a place where the same sign stands. */
const graftPhrase: Mutation = (tokens, { random, seeds }) => {
  const at = placeOfKind(tokens, random, 'sign');
  const donor = random.chance(0.6) ? tokens : random.pick(seeds);
  const from = place(donor, random, ({ text }) => text === tokens[at]!.text);
  tokens.splice(at, random.chance(0.6) ? phrase(tokens, at).length : 0, ...phrase(donor, from));
};

/** The start of one seed and the end of another, joined at a token that both have. */
const crossOver: Mutation = (tokens, { random, seeds }) => {
  const [at, donor] = [random.below(tokens.length), random.pick(seeds)];
  const from = place(donor, random, ({ text }) => text === tokens[at]!.text);
  tokens.splice(at, Infinity, ...donor.slice(from));
};

/** Deep nesting and long chains, now and then deep enough to overflow a stack. They are slow, and so rare. */
const repeat: Mutation = (tokens, { random }) => {
  const times = random.chance(0.985) ? 2 + random.below(4) : random.pick([70, 70, 500, 500, 6000]);
  const at = random.below(tokens.length);
  const repeated = (from: number, to: number): Token => {
    const piece = tokens.slice(from, to).map(({ text, space }) => text + space.slice(0, 1));
    return tokenOf(piece.join('').repeat(times));
  };
  if (CLOSERS.has(tokens[at]!.text)) {
    const end = at + phrase(tokens, at).length;
    const head = repeated(Math.max(0, at - random.below(2)), at + 1);
    tokens.splice(end, 0, repeated(end - 1, end));
    tokens.splice(at + 1, 0, head);
  } else tokens.splice(at, 0, repeated(at, at + 1 + random.below(3)));
};

/** Those that often leave a text readable, each as often as it is listed. */
export const GENTLE_MUTATIONS: readonly Mutation[] = [
  ...[changeNumber, changeNumber, changeNumber, confuseNames, confuseNames, confuseNames],
  ...[renameEverywhere, renameEverywhere, replaceByFitting, graftPhrase],
];

export const TOKEN_MUTATIONS: readonly Mutation[] = [
  ...[changeNumber, confuseNames, replaceByFitting, replaceByFitting, insertAny, insertAny, drop],
  ...[dropPhrase, graftPhrase, graftPhrase, crossOver, repeat],
];
