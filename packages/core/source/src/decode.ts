/** Decodes a text file: UTF-16 where a mark or its zero bytes show it, else UTF-8, else Windows-1252. */
export function decode(bytes: Uint8Array): string {
  const text = decodeCharacters(bytes);
  // Ctrl-Z ends a file that came through CP/M or DOS.
  const end = text.lastIndexOf('\x1a');
  return end >= 0 && text.slice(end + 1).trim() === '' ? text.slice(0, end) : text;
}

function decodeCharacters(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}
