import type { Drawing } from '@decksmith/format-drawing';
import { stateDrawings } from '../job/drawings.ts';
import type { Findings, Made } from '../job/findings.ts';
import { absent, JobRecord } from '../job/record.ts';
import { areaView } from './area.ts';
import { absence } from './diagnostics.ts';
import { arraysView, schematicView, statesView, wavesView } from './drawn-views.ts';
import { equationsView } from './equations.ts';
import { type Content, type Markup, markup } from './html.ts';
import type { Links } from './links.ts';
import { heading, summaryView } from './summary.ts';

/**
 * The heading, the tabs and their panels: all that the report and the playground have in common. Drawings are laid out
 * only now, so the findings come back with any fault in that.
 */
export function viewsOf(given: Findings, links: Links): { views: Markup; findings: Findings } {
  const record = new JobRecord();
  const { input, equations, synthesis, arrays, waves } = given;
  const isChip = !!input && 'format' in input && !!input.chip;
  const tab = <Result>(
    id: string,
    title: string,
    made: Made<Result>,
    view: (result: Result, links: Links) => Content,
  ) => {
    const shown =
      'result' in made ? record.attempt('It cannot be shown', () => ({ result: view(made.result, links) })) : made;
    const state = 'result' in shown ? 'made' : shown.isFailure ? 'failure' : 'absent';
    return { id, title, state, body: 'result' in shown ? shown.result : absence(shown, links) };
  };
  const diagrams = record.attempt('It cannot be shown', () => diagramsOf(given, links));
  const tabs = [
    tab('summary', 'Summary', { result: given }, summaryView),
    tab('equations', 'Equations', equations, equationsView),
    tab('states', 'States', diagrams, statesView),
    tab('schematic', 'Schematic', synthesis, schematicView),
    tab('arrays', 'Arrays', arrays, (job) => arraysView(job, isChip, links)),
    tab('waves', 'Waveforms', waves, wavesView),
    tab('area', 'Area and timing', synthesis, areaView),
  ];
  const findings: Findings = record.outcome === 'broken' ? { ...given, outcome: 'broken', crash: record.crash } : given;
  const buttons = tabs.map(
    ({ id, title, state }) =>
      markup`<button role="tab" id="tab-${id}" aria-controls="view-${id}" data-tab="${id}" data-state="${state}">${title}</button>`,
  );
  const panels = tabs.map(
    ({ id, title, body }) =>
      markup`<section role="tabpanel" id="view-${id}" aria-labelledby="tab-${id}"><h2>${title}</h2>${body}</section>`,
  );
  const views = markup`${heading(findings)}<nav role="tablist" aria-label="Views">${buttons}</nav>${panels}`;
  return { views, findings };
}

function diagramsOf({ states }: Findings, links: Links): Made<Drawing[]> {
  if (!('result' in states)) return states;
  const drawings = stateDrawings(states.result, { link: links.to });
  return drawings.length ? { result: drawings } : absent('The design has no automaton, and so no state diagram');
}
