import { anyOf, not, type ParsedDeck, type Schedule } from '@decksmith/ir';
import type { LanguageOptions } from '@decksmith/plugin';
import { DiagnosticList, limits, listOf, type SourceFile, UsageError } from '@decksmith/source';
import { readCards } from './cards/read.ts';
import { probesOf, settingsOf, suppressedBy } from './cards/schedule.ts';
import { readDescription } from './description.ts';
import { System } from './lower/system.ts';
import type { Description } from './syntax.ts';

/** Reads AHPL modules and their communication section. Throws a `DiagnosticError` with every error found. */
export function readAhpl(file: SourceFile, options: LanguageOptions = {}): ParsedDeck {
  if (options.blackBoxes?.length) throw new UsageError('an AHPL deck has no black boxes', 'read one module with --top');
  const diagnostics = new DiagnosticList();
  const whole = readDescription(file, diagnostics);
  if (whole.modules.length === 0 && !diagnostics.hasErrors)
    diagnostics.abort('no-system', file.span(0), 'the file has no module', {
      hint: 'start one with AHPL MODULE: NAME.',
    });
  diagnostics.stopOnErrors();
  const description = options.top === undefined ? whole : narrowed(whole, options.top, file);

  const system = new System(description.modules, description.units, diagnostics);
  const cards = readCards(description.cards, diagnostics);
  diagnostics.stopOnErrors();
  const settings = diagnostics.attempt(() => settingsOf(cards.data, system, diagnostics)) ?? new Map<never, never>();
  const hidden = cards.suppressed.flatMap((request) => diagnostics.attempt(() => suppressedBy(request, system)) ?? []);
  const design = system.finish();
  const schedule: Schedule = {
    cycles: cards.limit ?? (cards.data.reduce((most, { bits }) => Math.max(most, bits.length), 0) || limits.cycles),
    settings,
    probes: probesOf(cards.outputs, design, diagnostics),
    radix: 2,
    ...(hidden.length > 0 && { shown: not(anyOf(hidden)) }),
  };
  diagnostics.stopOnErrors();
  return { design, schedules: description.cards.length > 0 ? [schedule] : [], diagnostics: diagnostics.all };
}

/** One module. The cards are for the whole deck, so they stay only if that is all of it. */
function narrowed(description: Description, top: string, file: SourceFile): Description {
  const { modules } = description;
  const module = modules.find(({ name }) => name.text === top.toUpperCase());
  if (!module)
    throw new UsageError(`${file.name} has no module ${top}`, `it has ${listOf(modules.map(({ name }) => name.text))}`);
  return modules.length === 1 ? description : { ...description, modules: [module], cards: [] };
}
