import type { Answer } from '../messages.ts';

/** Puts an answer in the pane of views. What the user has folded and scrolled stays so. */
export function showAnswer(pane: HTMLElement, answer: Answer): void {
  if ('problem' in answer) {
    const problem = Object.assign(document.createElement('p'), { className: 'absent failure', role: 'alert' });
    problem.textContent = answer.problem;
    return pane.replaceChildren(problem);
  }
  const folds = () => [...pane.querySelectorAll('details')];
  const shown = () => pane.querySelector('section:not([hidden])');
  const keyOf = (fold: Element): string => `${fold.closest('section')?.id} ${fold.firstChild?.firstChild?.textContent}`;
  const wasOpen = new Map(folds().map((fold) => [keyOf(fold), fold.open]));
  const top = shown()?.scrollTop ?? 0;
  pane.innerHTML = answer.views;
  document.dispatchEvent(new Event('decksmith:views'));
  for (const fold of folds()) fold.open = wasOpen.get(keyOf(fold)) ?? fold.open;
  shown()?.scrollTo({ top });
}
