/** The report as the command and the playground use it. Nothing here is promised to users of the library. */
export { findingsOf } from './arguments.ts';
export { drawingsOf } from './job/drawings.ts';
export { type Findings, type Settings, type ViewName, VIEWS } from './job/findings.ts';
export { gather } from './job/gather.ts';
export { VERDICT_WORDS, verdictOf } from './job/verdict.ts';
export { pageOf } from './page/page.ts';
export { SCRIPT } from './page/script.ts';
export { STYLE } from './page/style.ts';
