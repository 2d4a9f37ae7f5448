/** A build's configuration, as far as its plan. Its globs are not followed, since a mutant's could lead anywhere. */
import { type Diagnostic, DiagnosticError, once, type Span } from '@decksmith/source';
import { parseLocated } from '../../../packages/apps/cli/src/build/config/json.ts';
import { Problems } from '../../../packages/apps/cli/src/build/config/problems.ts';
import { isConfig } from '../../../packages/apps/cli/src/build/config/shape.ts';
import { planTargets } from '../../../packages/apps/cli/src/build/plan.ts';
import { Invocation } from '../../../packages/apps/cli/src/invocation.ts';
import { programOf } from '../../../packages/apps/cli/src/main.ts';
import { fileOf, type Reading, type Sample } from './reader.ts';

const program = once(() => {
  const terminal = { out: () => {}, err: () => {} };
  return programOf(new Invocation(terminal), terminal);
});

export function configuration(sample: Sample): Reading {
  const { value, locate } = parseLocated(fileOf(sample));
  // A notice keeps no span, and its own is the last that is asked for before it is made.
  const spans: Span[] = [];
  const problems: Problems = new Problems(
    sample.name,
    (...place) => (spans[problems.notices.length] = locate(...place)),
  );
  if (isConfig(value, problems)) {
    const decks = value.decks.map((entry, at) => {
      const group = typeof entry === 'string' ? { files: entry } : entry;
      const path = ['decks', at];
      return { file: [group.files].flat()[0] ?? 'deck', subdir: '.', group, groupPath: path, path };
    });
    planTargets(value, decks, value.plugins ?? [], program(), problems);
  }
  if (!problems.count) return {};
  throw new DiagnosticError(
    problems.notices.map(({ code, message, hint }, at): Diagnostic => ({
      severity: 'error',
      code,
      message,
      hint,
      span: spans[at]!,
    })),
  );
}
