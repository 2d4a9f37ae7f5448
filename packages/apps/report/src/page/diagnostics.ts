import type { Diagnostic, Span } from '@decksmith/source';
import type { Absence } from '../job/findings.ts';
import { type Markup, markup, shortened, sourceAttribute } from './html.ts';
import type { Links } from './links.ts';

const LONGEST_MESSAGE = 1000;

export const placeLink = (span: Span, links: Links): Markup =>
  markup`<span class="place"${sourceAttribute(links.to(span))}>${links.placeOf(span)}</span>`;

/** @param isInPlace It stands under its own line of the source. */
export function diagnosticItem(diagnostic: Diagnostic, links: Links, isInPlace = false): Markup {
  const { severity, code, message, span, hint, related = [] } = diagnostic;
  const place = !isInPlace && markup`${placeLink(span, links)} `;
  const said = (text: string): string => shortened(links.portable(text), LONGEST_MESSAGE);
  const others = related.map((label) => markup`<div>${placeLink(label.span, links)} ${said(label.message)}</div>`);
  return markup`<div class="diagnostic ${severity}">
    <div>${place}<b>${severity}[${code}]</b> ${said(message)}</div>
    ${others}${!!hint && markup`<div class="hint">${said(hint)}</div>`}
  </div>`;
}

export const diagnosticList = (diagnostics: readonly Diagnostic[], links: Links): Markup =>
  markup`<div data-group>${diagnostics.map((diagnostic) => diagnosticItem(diagnostic, links))}</div>`;

export function absence({ reason, diagnostics, isFailure }: Absence, links: Links): Markup {
  const said = `${links.portable(reason)}.`;
  if (isFailure) return markup`<p class="absent failure">${said}</p>${diagnosticList(diagnostics, links)}`;
  // These are no faults of the design, and should not look like any.
  const causes = diagnostics.map(({ span, message, hint }) => {
    const words = shortened(links.portable([message, hint].filter(Boolean).join('; ')), LONGEST_MESSAGE);
    return markup`<div>${placeLink(span, links)} ${words}</div>`;
  });
  return markup`<div data-group class="absent">${said}${causes}</div>`;
}
