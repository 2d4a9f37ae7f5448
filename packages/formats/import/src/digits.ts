/** One bit of a number in binary digits, counted from the right. It is undefined for `x`, and 0 beyond the digits. */
export function digitAt(digits: string, offset: number): boolean | undefined {
  const digit = digits[digits.length - 1 - offset];
  return digit === 'x' ? undefined : digit === '1';
}
