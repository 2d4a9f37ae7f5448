import { IMAGE_FORMATS, listWords, type Words, writeMemoryImage } from '@decksmith/format-trace';
import { Directory, type FacilityOf, labelOf } from '@decksmith/ir';
import { assemble } from '@decksmith/microcode';
import { type Diagnostic, fail, listOf, UsageError } from '@decksmith/source';
import type { Loaded } from './load.ts';

export const ROM_FORMATS = ['listing', ...IMAGE_FORMATS] as const;
export type RomFormat = (typeof ROM_FORMATS)[number];

export interface Rom extends Words {
  readonly diagnostics: readonly Diagnostic[];
}

/** The control store, or else the PROM of that name. */
export function romOf({ design, microprogram }: Loaded, prom: string | undefined): Rom {
  if (!microprogram) throw new UsageError(`${design.name} has no microprogram`, 'rom takes a deck in FMSIM');
  const { width, proms, span } = microprogram;
  if (prom === undefined) {
    if (width === undefined) {
      fail('no-mapping', span, 'the deck does not say how its microinstructions are encoded', {
        hint: 'give the size of a microword, and a mapping for each operation',
      });
    }
    const { output, diagnostics } = assemble(microprogram);
    return { width, words: output, diagnostics };
  }
  const found = new Directory(design).find(prom);
  const id = 'value' in found && found.value.op === 'ref' ? found.value.facility : -1;
  if (!proms.includes(id)) {
    const names = proms.map((one) => labelOf(design.facilities[one]!));
    throw new UsageError(`${design.name} has no PROM ${prom}`, names.length ? `it has ${listOf(names)}` : undefined);
  }
  const memory = design.facilities[id] as FacilityOf<'memory'>;
  const words = Array.from({ length: memory.words }, (_, address) => memory.contents.get(address) ?? 0n);
  return { width: memory.width, words, diagnostics: [] };
}

export const writeRom = (rom: Words, format: RomFormat): string | Uint8Array =>
  format === 'listing' ? listWords(rom) : writeMemoryImage(rom, format);
