import type { Drawing } from '@decksmith/format-drawing';
import { stateDrawings } from '../job/drawings.ts';
import type { Findings, Made } from '../job/findings.ts';
import { absent } from '../job/record.ts';
import { areaView } from './area.ts';
import { absence } from './diagnostics.ts';
import { arraysView, schematicView, statesView, wavesView } from './drawn-views.ts';
import { equationsView } from './equations.ts';
import { type Content, type Markup, markup } from './html.ts';
import type { Links } from './links.ts';
import { heading, summaryView } from './summary.ts';

/** The heading, the tabs and their panels: all that the report and the playground have in common. */
export function viewsOf(findings: Findings, links: Links): Markup {
  const { input } = findings;
  const isChip = !!input && 'format' in input && !!input.chip;
  const tab = <Result>(
    id: string,
    title: string,
    made: Made<Result>,
    view: (result: Result, links: Links) => Content,
  ) => ({
    id,
    title,
    state: 'result' in made ? 'made' : made.isFailure ? 'failure' : 'absent',
    body: 'result' in made ? view(made.result, links) : absence(made, links),
  });
  const tabs = [
    tab('summary', 'Summary', { result: findings }, summaryView),
    tab('equations', 'Equations', findings.equations, equationsView),
    tab('states', 'States', diagramsOf(findings, links), statesView),
    tab('schematic', 'Schematic', findings.synthesis, schematicView),
    tab('arrays', 'Arrays', findings.arrays, (job) => arraysView(job, isChip, links)),
    tab('waves', 'Waveforms', findings.waves, wavesView),
    tab('area', 'Area and timing', findings.synthesis, areaView),
  ];
  const buttons = tabs.map(
    ({ id, title, state }) =>
      markup`<button role="tab" id="tab-${id}" aria-controls="view-${id}" data-tab="${id}" data-state="${state}">${title}</button>`,
  );
  const panels = tabs.map(
    ({ id, title, body }) =>
      markup`<section role="tabpanel" id="view-${id}" aria-labelledby="tab-${id}"><h2>${title}</h2>${body}</section>`,
  );
  return markup`${heading(findings)}<nav role="tablist" aria-label="Views">${buttons}</nav>${panels}`;
}

function diagramsOf({ states }: Findings, links: Links): Made<Drawing[]> {
  if (!('result' in states)) return states;
  const drawings = stateDrawings(states.result, { link: links.to });
  return drawings.length ? { result: drawings } : absent('The design has no automaton, and so no state diagram');
}
