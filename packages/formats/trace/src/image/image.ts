/** Tells the formats of memory images apart, and reads them. docs/formats.md gives the rules. */
import {
  cleanText,
  type Conventions,
  decodeFile,
  decodePlainly,
  type Diagnostic,
  DiagnosticList,
  type Encoded,
  readCleaned,
  SourceFile,
  textFile,
  UsageError,
} from '@decksmith/source';
import { packingOf, readBinary } from './bytes.ts';
import { readIntelHex } from './intel-hex.ts';
import { readWords } from './readmemh.ts';
import { startsWithRecord } from './records.ts';
import { type Memory, Target } from './target.ts';

export const IMAGE_FORMATS = [
  'readmemh',
  'ihex',
  'ihex-le',
  'ihex-be',
  'ihex-words',
  'bin',
  'bin-le',
  'bin-be',
] as const;
export type ImageFormat = (typeof IMAGE_FORMATS)[number];

export interface Image extends Encoded {
  readonly name: string;
  /** Only bytes can be raw binary. */
  readonly data: string | Uint8Array;
  /** The default goes by the name and the data. */
  readonly format?: ImageFormat | undefined;
}

/** Before words, a number would be an address. Before Intel's records it can only be a line's. */
const TEXT: Conventions = { isData: true, opening: /^\s*:[\da-f]{10}/i };

const BINARY_NAME = /\.(?:bin|rom|raw|img)$/i;
const TEXT_NAME = /\.(?:i?hex|ihx|mcs|mem|memh|vmem|txt)$/i;

/** The words by address from 0, and the warnings. */
export function readMemoryImage(
  image: Image,
  memory: Memory,
): { contents: Map<number, bigint>; diagnostics: readonly Diagnostic[] } {
  const { name, data } = image;
  const file = typeof data === 'string' ? textFile(name, data) : decodeFile(name, data, image);
  const format = image.format ?? formatOf(file, data);
  if (packingOf(format).family === 'bin') return readAs(format, file, image, memory);
  return readCleaned(file, TEXT, (text) => readAs(format, text, image, memory));
}

function readAs(
  format: ImageFormat,
  text: SourceFile,
  { name, data, format: given }: Image,
  memory: Memory,
): ReturnType<typeof readMemoryImage> {
  const diagnostics = new DiagnosticList();
  const target = new Target(memory, diagnostics);
  const packing = packingOf(format);
  const start = (packing.family === 'bin' ? new SourceFile(name, '') : text).span(0);

  if (format === 'readmemh') {
    if (!given && typeof data !== 'string' && BINARY_NAME.test(name)) {
      diagnostics.warn(
        'image-format',
        start,
        'the image is named as binary, but holds only text, and is read as hexadecimal words',
        {
          hint: `to say which it is, ${target.saying('readmemh')} or ${memory.name}:bin`,
        },
      );
    }
    readWords(text, target);
  } else if (packing.family === 'ihex') readIntelHex(text, packing, target);
  else if (typeof data === 'string') throw new UsageError(`${name} is raw binary, so give its bytes and not a text`);
  else readBinary(data, start, packing, target);

  diagnostics.stopOnErrors();
  if (!target.contents.size) {
    diagnostics.abort('syntax', start, `the image of ${memory.name} has no words`, {
      hint: 'a memory with no image starts at 0',
    });
  }
  if (format === packing.family && target.size > 1) {
    const [addresses, choices] =
      format === 'ihex'
        ? [', and its addresses count bytes', `, or ${memory.name}:ihex-words if addresses count words`]
        : ['', ''];
    diagnostics.warn(
      'image-format',
      start,
      `each word of ${memory.name} is read as ${target.size} bytes, low byte first${addresses}`,
      {
        hint: `to say so, ${target.saying(`${format}-le`)}; or ${memory.name}:${format}-be for the high byte first${choices}`,
      },
    );
  }
  return { contents: target.contents, diagnostics: diagnostics.all };
}

function formatOf(file: SourceFile, data: string | Uint8Array): ImageFormat {
  const cleaned = cleanText(file, TEXT);
  const asText = startsWithRecord(cleaned) ? 'ihex' : 'readmemh';
  if (typeof data === 'string' || TEXT_NAME.test(file.name)) return asText;
  if (asText === 'ihex' && /:[\da-f]{10}/i.test(cleaned.text)) return asText;
  const uncommented = decodePlainly(data).replace(/\/\/.*|\/\*[^]*?(?:\*\/|$)/g, '');
  if (!BINARY_NAME.test(file.name)) return /[^\P{Cc}\s]/u.test(uncommented) ? 'bin' : asText;
  // Without its mark, UTF-16 cannot be told from small words of two bytes. And any bytes would pass for a comment.
  const isMarked = data[0]! + data[1]! === 0xff + 0xfe;
  const isText =
    (isMarked || !data.some((byte) => byte < 9 || (byte > 13 && byte < 32))) && /^[\s -~]+$/.test(uncommented);
  return isText ? asText : 'bin';
}
