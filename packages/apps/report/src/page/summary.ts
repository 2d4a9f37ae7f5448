import { type Checked, netlistSummary } from '@decksmith/pipeline/internal';
import { plural } from '@decksmith/source';
import type { Findings, Made } from '../job/findings.ts';
import { failsCheck } from '../job/record.ts';
import { VERDICT_WORDS, verdictOf } from '../job/verdict.ts';
import type { Verdict } from '../types.ts';
import { withUnit } from './area.ts';
import { absence, diagnosticList, placeLink } from './diagnostics.ts';
import { arrayKind } from './drawn-views.ts';
import { bar, type Content, type Markup, markup, note, table } from './html.ts';
import type { Links } from './links.ts';

const MOST_PLACES = 100;

const badge = (verdict: Verdict, words = VERDICT_WORDS[verdict]): Markup =>
  markup`<span class="verdict" data-verdict="${verdict}">${words}</span>`;

export function heading(findings: Findings): Markup {
  const counts = (['error', 'warning'] as const).flatMap((kind) => {
    const count = findings.diagnostics.filter(({ severity }) => severity === kind).length;
    return count ? plural(count, kind) : [];
  });
  const words = findings.outcome === 'broken' ? 'Fault in Decksmith' : undefined;
  return markup`<header><h1>${findings.name}</h1>${badge(verdictOf(findings), words)}<small>${counts.join(', ')}</small></header>`;
}

export function summaryView(findings: Findings, links: Links): Content {
  const { input, diagnostics, synthesis, arrays } = findings;
  const listed = markup`<h3>Diagnostics</h3>${diagnostics.length ? diagnosticList(diagnostics, links) : note('None.')}`;
  if (!input && diagnostics.length) return listed;
  const hasErrors = diagnostics.some(({ severity }) => severity === 'error');
  return [
    hasErrors && listed,
    markup`<dl class="figures">${figuresOf(findings).map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`,
    checkOf('The netlist', synthesis, links),
    checkOf('The arrays', arrays, links),
    !hasErrors && listed,
  ];
}

function figuresOf({ input, synthesis, arrays }: Findings): [string, string | number][] {
  const figures: [string, string | number][] = [];
  const circuit = input && 'design' in input ? input.design.circuit : undefined;
  if (circuit) {
    const devices = circuit.devices.filter(({ kind }) => kind !== 'supply');
    figures.push(['Nodes', circuit.nodes.length], ['Transistors and gates', devices.length]);
  }
  if ('result' in synthesis) {
    const { cells, area, flipFlops, delay, timeUnit } = netlistSummary(synthesis.result);
    const { areaUnit } = synthesis.result.flat.library;
    figures.push(['Cells', cells], ['Area', withUnit(area, areaUnit)], ['Flip-flops', flipFlops]);
    figures.push(['Critical path', withUnit(delay, timeUnit)]);
  }
  if ('result' in arrays) figures.push([`Arrays ${arrayKind(arrays.result)}`, arrays.result.arrays.length]);
  return figures;
}

function checkOf(title: string, made: Made<{ readonly checked: Checked }>, links: Links): Markup {
  if (!('result' in made)) {
    const verdict = made.diagnostics.some(failsCheck) ? 'failed' : 'unchecked';
    return markup`<h3>${title} ${badge(verdict)}</h3>${absence(made, links)}`;
  }
  const { checked } = made.result;
  return markup`<h3>${title} ${badge(checked.verdict === 'skipped' ? 'unchecked' : checked.verdict)}</h3>${extentOf(checked, links)}`;
}

function extentOf(checked: Checked, links: Links): Content {
  if (checked.verdict === 'skipped')
    return note('The check was skipped, so nothing shows that this does what the source says.');
  const isProved = checked.verdict === 'proved';
  const limit = !isProved && ' It was not proved within the limit; decksmith verify can search for longer.';
  if ('source' in checked && checked.source === 'ports')
    return note([
      `The result agrees with the source on its ports ${isProved ? 'in every cycle' : `for ${checked.cycles} cycles`}.`,
      limit,
    ]);
  const sampled = `on ${checked.patterns} patterns`;
  if (!('coverage' in checked))
    return note([
      `The result agrees with the ${checked.source ? 'input' : 'table'} ${isProved ? 'on every input' : sampled}.`,
      limit,
    ]);

  const { missed, ...tallies } = checked.coverage;
  const { program, acts } = checked.processes ?? {};
  const rows = Object.entries({ ...tallies, ...(acts && { 'assignments of processes': acts }) })
    .filter(([, { total }]) => total > 0)
    .map(([kind, tally]) => ({
      cells: [
        kind,
        `${tally.covered} of ${tally.total}`,
        'fromStart' in tally && tally.fromStart,
        bar(tally.covered, tally.total),
      ],
    }));
  const places = [...new Map(missed.map((span) => [links.placeOf(span), span])).values()];
  return [
    note([
      `The result agrees with the source for ${checked.cycles} cycles, and with its equations ${isProved ? 'in every cycle' : sampled}.`,
      limit,
      program &&
        ` The program ran for ${plural(program.cycles, 'cycle')} of the processes in ${plural(program.clocks, 'clock cycle')}, ${program.stopped ? 'up to their stop' : 'and had not stopped'}.`,
    ]),
    rows.length > 0 && table(['Coverage', 'Covered', 'From the start', ''], rows),
    places.length > 0 &&
      markup`<p class="note" data-group>Not covered: ${places.slice(0, MOST_PLACES).map((span) => [placeLink(span, links), ' '])}
        ${places.length > MOST_PLACES && `and ${places.length - MOST_PLACES} more`}</p>`,
  ];
}
