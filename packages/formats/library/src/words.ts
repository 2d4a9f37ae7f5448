/** The names and numbers that both formats have. A name that matches can be written to genlib and to BLIF. */
export const CELL_NAME = /[!$-[\]-~]+/;
export const PIN_NAME = /[\w$][\w$.[\]<>]*/;

export function isName(pattern: RegExp, text: string): boolean {
  return pattern.exec(text)?.[0] === text;
}

export function decimal(text: string): number | undefined {
  const value = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : undefined;
}
