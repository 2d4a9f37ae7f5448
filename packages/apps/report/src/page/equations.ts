import { listOf, plural } from '@decksmith/source';
import type { Listing } from '../job/findings.ts';
import { type Content, fold, leftOut, type Markup, markup, note, shortened, sourceAttribute } from './html.ts';
import type { Links } from './links.ts';

const MOST = { equations: 4000, characters: 400_000, inEquation: 2000 };
/** A listing with more than this starts folded. */
const OPEN = 150;

export function equationsView({ remark, groups }: Listing, links: Links): Content {
  const total = groups.reduce((sum, { equations }) => sum + equations.length, 0);
  if (!total) return note('The design has no equations.');
  const room = { ...MOST };
  const cut: string[] = [];
  const folds = groups.map(({ title, equations }, index) => {
    const shown: Markup[] = [];
    for (const { text: whole, spans } of equations) {
      if (room.equations === 0 || room.characters <= 0) break;
      const text = shortened(whole, MOST.inEquation);
      room.equations--;
      room.characters -= text.length;
      shown.push(markup`<div class="equation"${sourceAttribute(links.toAll(spans))}>${text}</div>`);
    }
    if (shown.length < equations.length) cut.push(title);
    const body = markup`<div data-group>${shown}</div>`;
    return shown.length > 0 && fold(title, plural(equations.length, 'equation'), total <= OPEN || index === 0, body);
  });
  const lost = plural(total - (MOST.equations - room.equations), 'equation');
  return [
    note(remark),
    cut.length > 0 && leftOut(`${lost}, of ${listOf(cut)}. decksmith translate lists them all.`),
    folds,
  ];
}
