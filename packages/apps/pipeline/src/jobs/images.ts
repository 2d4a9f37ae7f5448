import { type Image, IMAGE_FORMATS, readMemoryImage } from '@decksmith/format-trace';
import { type Expr, type Facility, type FacilityId, memoryWord, rangeLength, ref } from '@decksmith/ir';
import { type Diagnostic, listOf, UsageError } from '@decksmith/source';

/** An image may be read for two designs, or long after the deck, so its warnings have a way of their own. */
export interface GivenImage extends Image {
  warn(warning: Diagnostic): void;
}

/** Divides `M:bin-be` into the memory and the format. */
export function withFormat(text: string): { memory: string; format: Image['format'] } {
  const [, memory = text, given] = /^([^:]*):([^]*)$/.exec(text) ?? [];
  const format = IMAGE_FORMATS.find((known) => known === given?.toLowerCase());
  if (given !== undefined && !format)
    throw new UsageError(`${given} is no format of memory images`, `write ${listOf(IMAGE_FORMATS, 'or')}`);
  return { memory, format };
}

interface Filling {
  readonly facility: FacilityId;
  /** By address from 0. */
  readonly contents: ReadonlyMap<number, bigint>;
  /** The bits that an address stands for. */
  readonly wordAt: (address: number) => Expr;
}

/** Reads an image for a memory, or for a register whose rows are its words. */
export function fillingOf(name: string, value: Expr, facilities: readonly Facility[], image: GivenImage): Filling {
  const read: typeof readMemoryImage = (...given) => {
    const result = readMemoryImage(...given);
    for (const warning of result.diagnostics) image.warn(warning);
    return result;
  };
  const target = value.op === 'ref' ? facilities[value.facility]! : undefined;
  if (value.op === 'ref' && target?.kind === 'register' && target.shape.length === 2) {
    const [{ facility }, [rows, bits]] = [value, target.shape];
    const [first, width] = [Math.min(rows.left, rows.right), rangeLength(bits)];
    const { contents } = read(image, { name: target.name, words: rangeLength(rows), width, first });
    const lowOf = (address: number): number => Math.abs(first + address - rows.right) * width;
    return { facility, contents, wordAt: (address) => ({ ...ref(facility, width), low: lowOf(address) }) };
  }
  if (value.op !== 'ref' || target?.kind !== 'memory') throw new UsageError(`${name} is not a memory`);
  const { facility } = value;
  const { contents } = read(image, target);
  return { facility, contents, wordAt: (address) => memoryWord(facility, target.width, address) };
}
