/**
 * The later store wins. In a Design order means nothing, so each store gets the condition that no later one takes its bits.
 *
 * 1. Each facility is cut into pieces, so that a store covers a piece wholly or not at all.
 * 2. A store's rivals are the later stores of a piece that its facts do not exclude. Most have none.
 * 3. It yields to a few rivals by name. With many, it reads a chain of terminals that all stores of the piece share,
 *    so that the logic grows in step with the deck.
 *
 * Where a rival of the same stage gives another value, a ban warns of it.
 */
import {
  addTo,
  allOf,
  anyOf,
  disjoin,
  equal,
  type Expr,
  FALSE,
  groupBy,
  isOnes,
  isZero,
  mux,
  not,
  overlaps,
  type Ref,
  slice,
  type Statement,
  TRUE,
} from '@decksmith/ir';
import type { Circuit } from './circuit.ts';
import { exclude, NO_FACTS } from './facts.ts';
import { conditionOf, conditionOfAny } from './guards.ts';
import { sameAddress } from './references.ts';
import type { Effect, Store, Word } from './statements.ts';

const FEW_RIVALS = 8;

/** A store's share of a piece. It does not happen while `blocked` is 1. */
interface Share {
  readonly store: Store;
  readonly target: Ref | Word;
  readonly source: Expr;
  blocked: Expr;
}

export const storesIn = (effects: readonly Effect[]): Store[] =>
  effects.flatMap((effect) =>
    effect.kind === 'store' ? [effect] : [...storesIn(effect.then), ...storesIn(effect.otherwise)],
  );

export function withPriorities(effects: readonly Effect[], circuit: Circuit): Statement[] {
  const shares = new Map<Store, Share[]>();
  for (const stores of groupBy(storesIn(effects), ({ target }) => target.facility).values()) {
    for (const piece of stores[0]!.target.op === 'word' ? wordsOf(stores) : piecesOf(stores, circuit)) {
      settle(piece, circuit);
      for (const share of piece) addTo(shares, share.store, share);
    }
  }
  const emit = (list: readonly Effect[]): Statement[] =>
    list.flatMap((effect): Statement[] => {
      if (effect.kind === 'store') return emitStore(effect, shares.get(effect)!, circuit);
      const { condition, span } = effect;
      return [{ kind: 'if', condition, then: emit(effect.then), otherwise: emit(effect.otherwise), span }];
    });
  return emit(effects);
}

function piecesOf(stores: readonly Store[], circuit: Circuit): Share[][] {
  const pieces = disjoin(stores.map(({ target }) => target as Ref));
  circuit.meter.spend((pieces.length * stores.length) >> 6, stores[0]!.span);
  return pieces.map((piece) =>
    stores.flatMap((store): Share[] => {
      const target = store.target as Ref;
      if (!overlaps(target, piece)) return [];
      circuit.meter.spend(1, store.span);
      return [
        { store, target: piece, source: slice(store.source, piece.low - target.low, piece.width), blocked: FALSE },
      ];
    }),
  );
}

/** Only constant addresses tell stores apart beforehand. */
function wordsOf(stores: readonly Store[]): Share[][] {
  const shares = stores.map((store): Share => ({ store, target: store.target, source: store.source, blocked: FALSE }));
  const constantOf = ({ target }: Share): bigint | undefined =>
    target.op === 'word' && target.address.op === 'const' ? target.address.value : undefined;
  return shares.every((share) => constantOf(share) !== undefined)
    ? [...groupBy(shares, constantOf).values()]
    : [shares];
}

/** Whether two shares of a piece are of the same bits. */
function meet({ target: a }: Share, { target: b }: Share): Expr {
  if (a.op !== 'word' || b.op !== 'word') return TRUE;
  const [x, y] = [a.address, b.address];
  const isOne = x.op === 'ref' && y.op === 'ref' && x.facility === y.facility && x.low === y.low && x.width === y.width;
  return isOne ? TRUE : sameAddress(x, y);
}

function settle(piece: readonly Share[], circuit: Circuit): void {
  const isOnePlace = piece.every((share) => isOnes(meet(piece[0]!, share)));
  const anyAfter = chainOf(piece, circuit);
  piece.forEach((share, index) => {
    const { store } = share;
    const facts = store.guard?.facts ?? NO_FACTS;
    const most = isOnePlace && store.stage ? FEW_RIVALS : Infinity;
    const rivals: Share[] = [];
    for (let at = index + 1; at < piece.length && rivals.length <= most; at++) {
      const other = piece[at]!;
      if (!exclude(facts, other.store.guard?.facts ?? NO_FACTS) && !isZero(meet(share, other))) rivals.push(other);
    }
    circuit.meter.spend(rivals.length + ((piece.length - index) >> 10), store.span);
    const tests = rivals.map((rival) => allOf([conditionOf(rival.store.guard, store.guard), meet(share, rival)]));
    if (rivals.length <= most) {
      const guards = rivals.map((rival) => rival.store.guard);
      share.blocked = isOnePlace ? conditionOfAny(guards, store.guard) : anyOf(tests);
      rivals.forEach(
        (rival, at) => rival.store.stage === store.stage && ban(share, tests[at]!, rival.source, rival.store, circuit),
      );
    } else {
      const later = anyAfter(index);
      share.blocked = later.happens;
      if (piece.at(-1)!.store.stage === store.stage) ban(share, later.happens, later.value, undefined, circuit);
    }
  });
}

/** For each share, whether any after it happens, and the value of the last that does. The links are made on demand. */
function chainOf(piece: readonly Share[], circuit: Circuit): (index: number) => { happens: Expr; value: Expr } {
  const links: { happens: Expr; value: Expr }[] = [];
  return (index) => {
    while (links.length < piece.length - 1 - index) {
      const { store, source } = piece[piece.length - 1 - links.length]!;
      const [next, name] = [links.at(-1), store.device.name.text];
      links.push({
        happens: circuit.share(
          anyOf([conditionOf(store.guard), ...(next ? [next.happens] : [])]),
          `${name}_later`,
          store.span,
        ),
        value: circuit.share(next ? mux(next.happens, next.value, source) : source, `${name}_winner`, store.span),
      });
    }
    return links[piece.length - 2 - index]!;
  };
}

function ban(
  { store, source }: Share,
  overridden: Expr,
  winner: Expr,
  rival: Store | undefined,
  circuit: Circuit,
): void {
  if (source.op === 'const' && winner.op === 'const' && source.value === winner.value) return;
  const condition = allOf([conditionOf(store.guard), overridden, not(equal(source, winner))]);
  circuit.builder.bans.push({
    condition,
    diagnostic: {
      severity: 'warning',
      code: 'conflicting-drivers',
      span: store.span,
      message: `${store.device.name.text} takes the later of two different values`,
      related: rival ? [{ span: rival.span, message: 'the later store' }] : [],
      hint: 'CDL allows one store into a bit in a label cycle; make the conditions of the two exclude each other',
    },
  });
}

function emitStore(store: Store, shares: readonly Share[], circuit: Circuit): Statement[] {
  const { span } = store;
  const act = ({ target, source }: Pick<Share, 'target' | 'source'>): Statement => {
    if (target.op === 'word')
      return { kind: 'store', memory: target.facility, address: target.address, source, enable: TRUE, span };
    const isWire = circuit.builder.facilities[target.facility]!.kind === 'terminal';
    return isWire
      ? { kind: 'connect', target: [target], source, span }
      : { kind: 'transfer', target: [target], source, enable: TRUE, span };
  };
  if (shares.every(({ blocked }) => isZero(blocked))) return [act(store)];
  return shares.flatMap((share): Statement[] => {
    if (isOnes(share.blocked)) return [];
    return [
      isZero(share.blocked)
        ? act(share)
        : { kind: 'if', condition: not(share.blocked), then: [act(share)], otherwise: [], span },
    ];
  });
}
