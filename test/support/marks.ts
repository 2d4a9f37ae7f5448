/** Faulty texts in which `§` stands where a diagnostic must point. */

export const unmarked = (text) => text.replace('§', '');

/** There is one diagnostic, with this code, at the mark. All but a limit's have a hint. */
export function expectAtMark(diagnostics, text, code) {
  const before = text.slice(0, text.indexOf('§')).split('\n');
  expect(diagnostics).toMatchObject([{ code, line: before.length, column: before.at(-1).length + 1 }]);
  if (code !== 'limit') expect(diagnostics[0].hint).toBeTruthy();
}
