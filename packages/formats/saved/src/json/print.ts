/** Deeper levels are indented no further, so that the size stays linear. */
const MOST_INDENT = 16;

/**
 * JSON with one item on each line. An item that holds lists starts with its own fields, and the lists hang below it.
 * @param tall The values that take several lines.
 */
export function printJson(root: unknown, tall: ReadonlySet<unknown>): string {
  const pieces: string[] = [];
  const lineAt = (level: number): string => `\n${'  '.repeat(Math.min(level, MOST_INDENT))}`;
  const isTall = (value: unknown): boolean => tall.has(value) && !(Array.isArray(value) && value.length === 0);
  const print = (value: unknown, level: number, isItem: boolean): void => {
    if (!isTall(value)) pieces.push(JSON.stringify(value));
    else if (Array.isArray(value)) {
      const line = lineAt(level + 1);
      const [first, next] = [`[${line}`, `,${line}`];
      for (let at = 0; at < value.length; at++) {
        pieces.push(at ? next : first);
        print(value[at], level + 1, true);
      }
      pieces.push(lineAt(level), ']');
    } else {
      const entries = Object.entries(value as object);
      if (isItem) entries.sort(([, a], [, b]) => +isTall(a) - +isTall(b));
      let sign = '{';
      for (const [key, field] of entries) {
        pieces.push(isItem ? `${sign}"${key}":` : `${sign}${lineAt(level + 1)}"${key}": `);
        print(field, isItem ? level : level + 1, false);
        sign = ',';
      }
      pieces.push(isItem ? '}' : `${lineAt(level)}}`);
    }
  };
  print(root, 0, false);
  return `${pieces.join('')}\n`;
}
