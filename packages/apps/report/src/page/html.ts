/** Markup that is safe to put in a page. Whatever else goes into the `markup` template is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

/** Controls, and the marks that turn text round, would hide or disguise what stands beside them. */
const UNSAFE = /[&<>"']|[^\P{Cc}\t\n]|[\p{Cs}\u202a-\u202e\u2066-\u2069]/gu;

function textOf(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === 'object') return content.map(textOf).join('');
  if (content === false || content === undefined) return '';
  return `${content}`.replace(UNSAFE, (sign) => (`&<>"'`.includes(sign) ? `&#${sign.charCodeAt(0)};` : '\ufffd'));
}

/** A line break in the template, with the indentation after it, is left out. */
export function markup(pieces: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(pieces.map((piece, at) => piece.replace(/\n */g, '') + textOf(contents[at])).join(''));
}

export const note = (text: Content): Markup => markup`<p class="note">${text}</p>`;

export const leftOut = (text: Content): Markup => markup`<p class="left-out">Left out: ${text}</p>`;

export const fold = (title: Content, detail: string, isOpen: boolean, body: Content): Markup =>
  markup`<details${isOpen && markup` open`}><summary>${title} <small>${detail}</small></summary>${body}</details>`;

/** Makes an element lead to the source, if it has a place there. */
export const sourceAttribute = (link: string | undefined): Content => !!link && markup` data-source="${link}"`;

export const shortened = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most)} … (${text.length - most} more characters left out)` : text;

export interface Row {
  readonly cells: readonly Content[];
  readonly link?: string | undefined;
}

/** The first column holds names, and the others numbers. */
export function table(head: readonly string[], rows: readonly Row[]): Markup {
  const body = rows.map(
    ({ cells, link }) => markup`<tr${sourceAttribute(link)}>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`,
  );
  return markup`<table data-group><thead><tr>${head.map((cell) => markup`<th>${cell}</th>`)}</tr></thead>
    <tbody>${body}</tbody></table>`;
}

export const bar = (part: number, whole: number): Markup =>
  markup`<span class="bar"><i style="width:${whole ? Math.round((100 * part) / whole) : 0}%"></i></span>`;
