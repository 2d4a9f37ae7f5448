/** FMGEN: a word starts as 0, and the fields of each of its operations are ORed in. */
import { type FieldValue, type MicroOperationUse, type Microprogram, ones } from '@decksmith/ir';
import { DiagnosticList, type PassResult, plural } from '@decksmith/source';
import { checkEncodings } from './encodings.ts';

/** The words by address. Throws a `DiagnosticError` if an address does not fit its field. */
export function assemble(program: Microprogram): PassResult<bigint[], { words: number }> {
  const diagnostics = new DiagnosticList();
  const output = program.words.map((uses, address) => wordOf(uses, address, diagnostics));
  checkEncodings(program, diagnostics);
  diagnostics.stopOnErrors();
  return { output, stats: { words: output.length }, diagnostics: diagnostics.all };
}

function wordOf(uses: readonly MicroOperationUse[], address: number, diagnostics: DiagnosticList): bigint {
  const placed: { use: MicroOperationUse; mask: bigint; bits: bigint }[] = [];
  for (const use of uses) {
    let [mask, bits] = [0n, 0n];
    for (const field of use.operation.encoding?.fields ?? []) {
      mask |= ones(field.width) << BigInt(field.low);
      bits |= valueOf(field, use, address, diagnostics) << BigInt(field.low);
    }
    const rival = placed.find((other) => (other.bits ^ bits) & other.mask & mask);
    if (rival) {
      const message = `${use.operation.name} and ${rival.use.operation.name} give one field different values, and the word gets their OR`;
      diagnostics.warn('field-conflict', use.span, message, {
        related: [{ span: rival.use.span, message: 'the other operation' }],
        hint: 'put them into two microinstructions, or map them to different bits',
      });
    }
    placed.push({ use, mask, bits });
  }
  return placed.reduce((word, { bits }) => word | bits, 0n);
}

/** A distance is in two's complement. */
function valueOf(
  { width, value }: FieldValue,
  { target = 0, span }: MicroOperationUse,
  address: number,
  diagnostics: DiagnosticList,
): bigint {
  if (typeof value === 'bigint') return value;
  const wanted = BigInt(value === 'absolute' ? target : target - address);
  const kept = value === 'absolute' ? BigInt.asUintN(width, wanted) : BigInt.asIntN(width, wanted);
  if (kept !== wanted) {
    const what = value === 'absolute' ? 'address' : 'distance';
    diagnostics.error('out-of-range', span, `the ${what} ${wanted} does not fit a field of ${plural(width, 'bit')}`, {
      hint: 'widen the field',
    });
  }
  return BigInt.asUintN(width, wanted);
}
