import type { Drawing } from '@decksmith/format-drawing';
import { plural } from '@decksmith/source';
import { type Content, fold, leftOut, Markup, markup } from './html.ts';

/** Drawings are laid out until this many have been too large for the room that is left. */
const TRIES = 3;
/** A view starts with its drawings open until they have this many characters. */
const OPEN = 150_000;
/** A drawing shrinks to fit its pane, but its text stays large enough to read. */
const LEAST_SCALE = 0.8;

/** A view's drawings, as many as it has room for. */
export class Figures {
  private used = 0;
  private misses = 0;
  private readonly lost: string[] = [];

  /** @param room In characters of SVG. */
  constructor(private readonly room: number) {}

  /** False if there is no room for it. */
  add(drawing: Drawing, detail = '', before?: Content): Markup | false {
    const svg = this.misses < TRIES ? drawing.svg : undefined;
    if (svg === undefined || this.used + svg.length > this.room) {
      this.misses++;
      this.lost.push(drawing.title);
      return false;
    }
    const isOpen = this.used === 0 || this.used + svg.length <= OPEN;
    this.used += svg.length;
    const width = Number(/^<svg[^>]*? width="([\d.]+)"/.exec(svg)?.[1] ?? 0);
    const size = `--most:${width}px;--least:${Math.round(width * LEAST_SCALE)}px`;
    const body = markup`${before}<figure style="${size}">
      <div class="zoom">
        <button data-zoom="0.8" aria-label="Zoom out">−</button>
        <button data-zoom="1.25" aria-label="Zoom in">+</button>
        <button data-zoom="0">Fit</button>
      </div>
      <div class="canvas" data-group>${new Markup(svg)}</div>
    </figure>`;
    return fold(drawing.title, detail, isOpen, body);
  }

  /** @param advice How to see them after all. */
  leftOut(noun: string, advice = 'decksmith draw writes them all.'): Content {
    const { lost } = this;
    const named = lost.length > 2 ? `“${lost[0]!}” and others up to “${lost.at(-1)!}”` : `“${lost.join('” and “')}”`;
    return lost.length > 0 && leftOut(`${plural(lost.length, noun)}, to keep the page small: ${named}. ${advice}`);
  }
}
