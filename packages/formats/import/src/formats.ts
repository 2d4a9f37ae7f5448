import type { SourceFile } from '@decksmith/source';

export const IMPORT_FORMATS = ['blif', 'aiger', 'bench', 'yosys-json', 'verilog'] as const;
export type ImportFormat = (typeof IMPORT_FORMATS)[number];

const EXTENSIONS = new Map<string | undefined, ImportFormat>([
  ['blif', 'blif'],
  ['aig', 'aiger'],
  ['aag', 'aiger'],
  ['bench', 'bench'],
  ['json', 'yosys-json'],
  ['v', 'verilog'],
]);

/** The netlist format that a file's extension names, or else that its text starts like. */
export function importFormatOf({ name, text }: SourceFile): ImportFormat | undefined {
  const named = EXTENSIONS.get(/\.(\w+)$/.exec(name)?.[1]!.toLowerCase());
  if (named) return named;
  if (/^a[ai]g( \d+){5}/.test(text)) return 'aiger';
  if (/^\s*\{\s*"(creator|modules)"\s*:/.test(text)) return 'yosys-json';

  const start = after(text, /\s+|#[^\r\n]*/y);
  if (/^(INPUT|OUTPUT)\s*\(/i.test(start) && /^[ \t]*OUTPUT[ \t]*\([^()\s]+\)[ \t]*(#|$)/im.test(start)) return 'bench';
  // PLA and KISS2 files may also start with `.model`, but have no `.inputs` or `.outputs` with logic after them.
  if (/^\.(model|inputs|outputs)\s/.test(start) && /^[ \t]*\.(inputs|outputs|names|gate|subckt)\s/m.test(start))
    return /^[ \t]*\.(names|gate|subckt|m?latch|conn)\s/m.test(start) || !/^[ \t]*\.[io]\s/m.test(start)
      ? 'blif'
      : undefined;
  const code = after(text, /\s+|(?:\/\/|`)[^\r\n]*|\/\*[^]*?\*\/|\(\*[^]*?\*\)/y);
  return /^module\s+(\\\S+\s|[\w$]+)\s*[(;#]/.test(code) && /\bendmodule\b/.test(code) ? 'verilog' : undefined;
}

function after(text: string, filler: RegExp): string {
  let at = 0;
  while (filler.test(text)) at = filler.lastIndex;
  return text.slice(at);
}
