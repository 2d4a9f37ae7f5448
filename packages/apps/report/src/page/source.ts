import { groupBy } from '@decksmith/ir';
import { type Diagnostic, ownSpan, plural, type SourceFile } from '@decksmith/source';
import { diagnosticItem } from './diagnostics.ts';
import { type Content, fold, type Markup, markup, note, shortened } from './html.ts';
import type { Links } from './links.ts';

/** Past `characters` or `lines`, of all the files together, only the lines that something leads to are shown. */
const MOST = { characters: 1_000_000, lines: 20_000, inLine: 1000, inLateLine: 200 };
/** The browser lays out a block of lines only when it comes into sight. */
const BLOCK = 200;

/** Every file, with its diagnostics in place. It is made last, when all the links are known. */
export function sourceView(diagnostics: readonly Diagnostic[], links: Links): Markup {
  const room = { ...MOST };
  const byFile = groupBy(diagnostics, ({ span }) => links.indexOf(span.file));
  const files = links.files.map((file, index) => {
    const linked = links.lines[index]!;
    const byLine = groupBy(byFile.get(index) ?? [], ({ span }) => span.file.position(span.start).line);
    const count = lineCount(file);
    const last = [...linked].reduce((most, line) => Math.max(most, line), count);
    const shown: Markup[] = [];
    let gap = 0;
    const closeGap = (): void => {
      if (gap) shown.push(markup`<div class="left-out">Left out: ${plural(gap, 'line')}</div>`);
      gap = 0;
    };
    for (let number = 1; number <= last; number++) {
      const hasRoom = room.lines > 0 && room.characters > 0;
      if (!hasRoom && !linked.has(number)) {
        gap++;
        continue;
      }
      closeGap();
      const text = shortened(file.line(number), hasRoom ? MOST.inLine : MOST.inLateLine);
      room.lines--;
      room.characters -= text.length;
      const own = byLine.get(number) ?? [];
      shown.push(markup`<div class="line" id="L${index}:${number}" data-n="${number}"><code>${marked(text, own)}</code></div>
        ${own.map((diagnostic) => diagnosticItem(diagnostic, links, true))}`);
    }
    closeGap();
    const body = file.text ? inBlocks(shown) : note('This file is binary or empty, and has no lines to show.');
    return fold(links.nameOf(file), plural(count, 'line'), index === 0 || byLine.size > 0, body);
  });
  return markup`<aside id="source" aria-label="Source" tabindex="0">${files}</aside>`;
}

function lineCount(file: SourceFile): number {
  const { line, column } = file.position(file.text.length);
  return column > 1 ? line : line - 1;
}

function inBlocks(lines: readonly Markup[]): Content {
  if (lines.length <= 5 * BLOCK) return lines;
  return Array.from(
    { length: Math.ceil(lines.length / BLOCK) },
    (_, block) => markup`<div class="block">${lines.slice(block * BLOCK, (block + 1) * BLOCK)}</div>`,
  );
}

/** Underlines what each diagnostic points at, as far as an earlier one has not. */
function marked(text: string, diagnostics: readonly Diagnostic[]): Content {
  let done = 0;
  const pieces = diagnostics
    .map(({ span, severity }) => ({ span: ownSpan(span), severity }))
    .toSorted((a, b) => a.span.start - b.span.start)
    .map(({ span, severity }) => {
      const start = span.file.position(span.start).column - 1;
      const [before, from] = [done, Math.max(done, start)];
      done = Math.max(done, start + Math.max(1, span.end - span.start));
      return markup`${text.slice(before, from)}<mark class="${severity}">${text.slice(from, done)}</mark>`;
    });
  return [pieces, text.slice(done)];
}
