/** Faulty texts in which `§` stands where a diagnostic must point. */

export const unmarked = (text) => text.replace('§', '');

/** There is one diagnostic, with this code, at the mark. Unless it is a limit's or says all itself, it has a hint. */
export function expectAtMark(diagnostics, text, code, needsHint = code !== 'limit') {
  const before = text.slice(0, text.indexOf('§')).split('\n');
  expect(diagnostics).toMatchObject([{ code, line: before.length, column: before.at(-1).length + 1 }]);
  if (needsHint) expect(diagnostics[0].hint).toBeTruthy();
}
