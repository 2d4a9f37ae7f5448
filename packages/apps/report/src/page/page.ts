import type { Findings } from '../job/findings.ts';
import { Markup, markup } from './html.ts';
import { Links } from './links.ts';
import { SCRIPT, SCRIPT_HASH } from './script.ts';
import { sourceView } from './source.ts';
import { STYLE } from './style.ts';
import { viewsOf } from './views.ts';

/** The whole report, and the part of it that the playground shows beside its editor. */
export function pageOf(given: Findings): { html: string; views: string; findings: Findings } {
  const links = new Links(given.files);
  const { views, findings } = viewsOf(given, links);
  const policy = `default-src 'none'; script-src '${SCRIPT_HASH}'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'`;
  const page = markup`<!doctype html><html lang="en"><head><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${new Markup(policy)}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${findings.name}: Decksmith report</title><style>${new Markup(STYLE)}</style></head>
    <body><div class="panes">${sourceView(findings.diagnostics, links)}<main id="views">${views}</main></div>
    <div id="said" class="unseen" role="status"></div><script>${new Markup(SCRIPT)}</script></body></html>`;
  return { html: `${page.text}\n`, views: views.text, findings };
}
