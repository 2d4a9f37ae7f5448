// npm run damage -- [--count N] [--seed N] [--each] [--misses] [--no-repairs] [LANGUAGE...]: how well damaged decks are diagnosed.
import { parseArgs } from 'node:util';
import { renderDiagnostic } from '@decksmith/source';
import { KINDS } from './kinds.ts';
import { type Case, casesOf, figuresOf, LANGUAGES } from './measure.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    count: { type: 'string', default: '40' },
    seed: { type: 'string', default: '1' },
    each: { type: 'boolean' },
    misses: { type: 'boolean' },
    'no-repairs': { type: 'boolean' },
  },
});
const plan = {
  fixtures: 'fixtures',
  count: Number(values.count),
  seed: Number(values.seed),
  triesRepairs: !values['no-repairs'],
};
const languages = positionals.length ? positionals : LANGUAGES;
const cases = languages.flatMap((language) => [...casesOf(language, plan)]);

function showMiss({ kind, file, damage, diagnostics }: Case): void {
  const { line } = file.position(damage.start);
  console.log(
    `${file.name}:${line}: ${kind}: ${damage.text || 'nothing'} for ${damage.meant}: ${file.line(line).trim()}`,
  );
  for (const diagnostic of diagnostics) console.log(renderDiagnostic(diagnostic).replace(/^/gm, '    '));
}

function showRow(title: string, some: readonly Case[]): void {
  if (some.length === 0) return;
  const { onLine, suggested, unnoticed, meanErrors, mostErrors } = figuresOf(some);
  const shares = [onLine, suggested, unnoticed].map((share) => `${Math.round(100 * share)}%`);
  console.log(`| ${[title, some.length, ...shares, meanErrors.toFixed(2), mostErrors].join(' | ')} |`);
}

if (values.misses) cases.filter(({ isSuggested, errors }) => !isSuggested || errors > 1).forEach(showMiss);
console.log(
  '| | Cases | Right line | Right fix | Unnoticed | Mean errors | Most errors |\n|---|--:|--:|--:|--:|--:|--:|',
);
const of = (language?: string, kind?: string): Case[] =>
  cases.filter((one) => one.language === (language ?? one.language) && one.kind === (kind ?? one.kind));
for (const language of languages) {
  showRow(language, of(language));
  if (values.each) for (const kind of Object.keys(KINDS)) showRow(`${language}: ${kind}`, of(language, kind));
}
for (const kind of Object.keys(KINDS)) showRow(kind, of(undefined, kind));
showRow('All', cases);
