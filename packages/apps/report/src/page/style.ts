/** The styles of the report, which the playground builds on. Without the script, and on paper, all views show in turn. */
export const STYLE = `
:root {
  color-scheme: light;
  --ink: #1d232b; --soft: #5b6572; --rule: #dcdfe4; --paper: #f8f7f3; --accent: #1f5fa8; --mark: #ffefb0;
  --good: #176b3a; --wary: #8a5a00; --bad: #b3261e;
  --mono: ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace;
}
* { box-sizing: border-box; }
body { margin: 0; color: var(--ink); background: #fff; font: 14px/1.5 system-ui, 'Segoe UI', Helvetica, Arial, sans-serif; }
small, .note, .hint, dt, th { color: var(--soft); font-weight: 400; }
button, select { font: inherit; color: inherit; }
button { cursor: pointer; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
.unseen, .scripted #views h2 { position: absolute; top: 0; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
.panes { display: flex; height: 100vh; }

#source { flex: none; width: 40%; min-width: 12rem; max-width: 80%; overflow: auto; resize: horizontal;
  background: var(--paper); border-right: 1px solid var(--rule); }
#source summary { position: sticky; top: 0; z-index: 1; margin-bottom: 6px; padding: 12px 16px; background: var(--paper);
  border-bottom: 1px solid var(--rule); }
#source details[open] { padding-bottom: 12px; }
#source .diagnostic, #source .left-out, #source .note { max-width: 44rem; margin: 4px 12px 8px 52px; }
.block { content-visibility: auto; contain-intrinsic-size: auto 3800px; }
.line, .block { width: max-content; min-width: 100%; }
.line { display: flex; font: 12px/19px var(--mono); padding-right: 8px; }
.line::before { content: attr(data-n); flex: none; width: 52px; padding-right: 12px; box-sizing: border-box; text-align: right; color: #757d88; }
.line code { font: inherit; white-space: pre; }
.marked { background: var(--mark); box-shadow: inset 3px 0 #d9a400; }
mark { color: inherit; background: none; text-decoration: underline wavy var(--tone); text-decoration-skip-ink: none; }

#views { flex: 1; min-width: 0; overflow: auto; }
.scripted #views { display: flex; flex-direction: column; overflow: hidden; }
#views > header { display: flex; flex-wrap: wrap; gap: 4px 14px; align-items: center; padding: 14px 24px 6px; }
h1 { margin: 0; font-size: 22px; overflow-wrap: anywhere; }
h3 { margin: 26px 0 6px; font-size: 15px; }
h2 + h3 { margin-top: 8px; }
h3 .verdict { margin-left: 8px; }
.verdict { padding: 2px 10px; border-radius: 12px; font-size: 12px; font-weight: 600; color: var(--soft); background: #eceef1; }
[data-verdict='proved'] { color: var(--good); background: #dff3e5; }
[data-verdict='simulated'], [data-verdict='undecided'] { color: var(--wary); background: #fdf0cf; }
[data-verdict='errors'], [data-verdict='failed'] { color: #fff; background: var(--bad); }
nav { display: none; flex: none; flex-wrap: wrap; padding: 0 14px; border-bottom: 1px solid var(--rule); }
.scripted nav { display: flex; }
nav button { padding: 8px 10px; border: 0; border-bottom: 2px solid transparent; background: none; }
nav [aria-selected='true'] { color: var(--accent); border-color: var(--accent); }
nav [data-state='absent'] { color: #757d88; font-style: italic; }
nav [data-state='failure'] { color: var(--bad); }
section { position: relative; padding: 14px 24px 32px; overflow: auto; }
.scripted section { flex: 1; }

.figures { display: flex; flex-wrap: wrap; gap: 12px 36px; margin: 10px 0 0; }
.figures dt { font-size: 12px; }
.figures dd { margin: 0; font-size: 22px; font-variant-numeric: tabular-nums; }
.note { margin: 4px 0 10px; max-width: 50rem; overflow-wrap: anywhere; }
.absent, .left-out { margin: 8px 0 12px; padding: 8px 12px; border: 1px dashed #b9bfc8; border-radius: 4px; color: var(--soft); overflow-wrap: anywhere; }
.failure { border: 1px solid var(--bad); color: var(--bad); font-weight: 600; }
.error { --tone: var(--bad); --tint: #fdeeec; }
.warning { --tone: var(--wary); --tint: #fdf6e3; }
.diagnostic { margin: 6px 0; padding: 6px 10px; font-size: 13px; background: var(--tint); border-left: 3px solid var(--tone); overflow-wrap: anywhere; }
.diagnostic b { color: var(--tone); }
.place { color: var(--accent); font: 12px var(--mono); }
.place[data-source] { text-decoration: underline; }

summary { padding: 6px 0; font-weight: 600; cursor: pointer; overflow-wrap: anywhere; }
summary small { margin-left: 6px; }
section > details { border-top: 1px solid var(--rule); }
section > h2 + details { border-top: 0; }
section details details { margin-left: 16px; }
.equation { padding: 2px 8px 2px 28px; text-indent: -20px; font: 12.5px/1.55 var(--mono); white-space: pre-wrap; overflow-wrap: anywhere; }
.equation:last-child { margin-bottom: 10px; }
table { width: 100%; max-width: 44rem; margin: 6px 0 14px; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { width: 17%; padding: 3px 8px; border-bottom: 1px solid var(--rule); text-align: right; }
th { font-size: 12px; }
tr > :first-child { width: auto; padding-left: 0; text-align: left; overflow-wrap: anywhere; }
td:has(.bar) { width: 28%; }
.bar { display: block; height: 7px; margin-left: 12px; background: #eceef1; }
.bar i { display: block; height: 100%; background: #5b8cc4; }

figure { position: relative; margin: 0 0 14px; }
.canvas { max-height: 78vh; overflow: auto; border: 1px solid var(--rule); border-radius: 4px; }
.canvas > svg { display: block; width: var(--width, clamp(var(--least), 100%, var(--most))); height: auto; margin: auto; }
.zoom { display: none; position: absolute; top: -29px; right: 0; gap: 4px; }
.scripted .zoom { display: flex; }
.zoom button { min-width: 26px; padding: 1px 6px; font-size: 12px; background: #fff; border: 1px solid var(--rule); border-radius: 4px; }
summary:has(+ figure) { margin-right: 104px; }
.note:has(+ figure) { margin-right: 104px; }
[data-source] { cursor: pointer; }
[data-source]:hover { background: #eef3fa; }
[data-source].chosen { background: var(--mark); }
svg [data-source]:hover { filter: drop-shadow(0 0 2px #5b8cc4); }
svg [data-source].chosen { filter: drop-shadow(0 0 2px #f0b400) drop-shadow(0 0 4px #f0b400); }
svg [data-source]:focus:not(:focus-visible) { outline: none; }

@media (max-width: 760px) {
  .panes { flex-direction: column; }
  #source { width: auto; max-width: none; height: 32%; resize: vertical; border-bottom: 1px solid var(--rule); }
}
@media print {
  .panes, .scripted #views, section[hidden] { display: block; height: auto; overflow: visible; }
  #source { width: auto; max-width: none; border: 0; }
  .scripted nav, .scripted .zoom { display: none; }
  .scripted #views h2 { position: static; width: auto; height: auto; clip-path: none; }
  .line, .block { width: auto; }
  .line code { white-space: pre-wrap; }
  .canvas { max-height: none; }
  .canvas > svg { width: min(100%, var(--most)); }
}
`;
