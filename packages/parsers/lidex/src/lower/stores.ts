/**
 * A step's assignments to memories. A store takes a whole word, so one to a bitfield reads the rest. Several of these may
 * meet in a word; then each stores the word with the fields of them all, and they agree.
 */
import {
  allOf,
  concat,
  equal,
  type Expr,
  FALSE,
  groupBy,
  isOnes,
  isZero,
  memoryWord,
  mux,
  slice,
  TRUE,
} from '@decksmith/ir';
import { resized } from '@decksmith/parser-kit';
import type { Circuit } from './circuit.ts';
import type { Effects, Write } from './commands.ts';

export function lowerStores({ stores, enable }: Effects, circuit: Circuit): void {
  for (const [memory, writes] of groupBy(stores, (write) => write.memory)) {
    const { width } = circuit.builder.facilities[memory]!;
    const isMerged = writes.some((write) => write.width < width);
    const all = isMerged ? writes.map(kept) : writes;
    if (isMerged) circuit.reading.meter.spend(all.length ** 2, all[0]!.span);
    for (const write of all) {
      const { address, branch, span } = write;
      const apply = (word: Expr, other: Write): Expr =>
        withField(branch.keep(word, span), other, other === write ? TRUE : meets(write, other));
      const source = isMerged ? all.reduce(apply, memoryWord(memory, width, address)) : write.source;
      branch.body.push({ kind: 'store', memory, address, source, enable, span });
    }
  }
}

function kept(write: Write): Write {
  const { branch, address, source, span } = write;
  return { ...write, address: branch.keep(address, span), source: branch.keep(source, span) };
}

/** Whether the other acts too, and on the same word. */
function meets({ address }: Write, other: Write): Expr {
  if (address.op === 'const' && other.address.op === 'const')
    return address.value === other.address.value ? other.when : FALSE;
  const width = Math.max(address.width, other.address.width);
  return allOf([other.when, equal(resized(address, width), resized(other.address, width))]);
}

function withField(word: Expr, { low, width, source }: Write, condition: Expr): Expr {
  if (isZero(condition)) return word;
  const above = word.width - low - width;
  const field = isOnes(condition) ? source : mux(condition, source, slice(word, low, width));
  return concat([...(above ? [slice(word, low + width, above)] : []), field, ...(low ? [slice(word, 0, low)] : [])]);
}
