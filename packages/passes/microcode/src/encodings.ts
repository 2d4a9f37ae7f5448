/** Finds the operations that a control store's words cannot tell from others, or from nothing. */
import type { FieldValue, MicroOperation, Microprogram } from '@decksmith/ir';
import type { DiagnosticList, Span } from '@decksmith/source';

/** The same for encodings that set the same bits, however their fields divide them. Empty for one that sets none. */
function signatureOf(fields: readonly FieldValue[]): string {
  const bits = fields.reduce(
    (sum, { low, value }) => (typeof value === 'bigint' ? sum | (value << BigInt(low)) : sum),
    0n,
  );
  const addresses = fields.flatMap(({ low, value }) => (typeof value === 'bigint' ? [] : [`${value} ${low}`]));
  return [...(bits ? [bits.toString(16)] : []), ...addresses.sort()].join();
}

/** Only those that the microprogram uses count. */
export function checkEncodings({ words }: Microprogram, diagnostics: DiagnosticList): void {
  const firstUses = new Map<MicroOperation, Span>();
  for (const { operation, span } of words.flat()) if (!firstUses.has(operation)) firstUses.set(operation, span);
  const owners = new Map<string, MicroOperation>();
  for (const [operation, use] of firstUses) {
    const { name, meaning, isAlternative, encoding } = operation;
    if (!encoding) {
      diagnostics.warn('unmapped-operation', use, `${name} has no mapping, so it sets no bit`, {
        hint: 'map it, or say that it is to be ignored if a word of zeros already means it',
      });
      continue;
    }
    const { fields, span } = encoding;
    if (!fields.length) continue;
    const bits = signatureOf(fields);
    if (!bits && !isAlternative) {
      diagnostics.warn(
        'unmapped-operation',
        span,
        `${name} is encoded as 0, so a word with it is the same as one without`,
        {
          related: [{ span: use, message: 'its first use' }],
          hint: 'give it a code other than 0',
        },
      );
      continue;
    }
    // Each field has a 0 of its own.
    const signature = bits || `0 at ${fields.map(({ low }) => low).join()}`;
    const owner = owners.get(signature) ?? operation;
    owners.set(signature, owner);
    if (owner.meaning === meaning) continue;
    diagnostics.warn('shared-encoding', span, `${name} has the same encoding as ${owner.name}`, {
      related: [{ span: owner.encoding!.span, message: 'the other mapping' }],
      hint: 'hardware cannot tell them apart; give one of them other bits',
    });
  }
}
