import createTurnstile from './turnstile.ddl';
import { summary } from './turnstile.ddl?netlist';

const turnstile = createTurnstile();
const element = (id: string) => document.getElementById(id)!;

function show() {
  const passed = turnstile.get('PASSED');
  element('status').textContent = `Cycle ${turnstile.cycle}: ${turnstile.text('GATE')}, ${passed} passed`;
}

function pulse(input: 'COIN' | 'PUSH') {
  turnstile.set(input, 1);
  turnstile.step();
  turnstile.set(input, 0);
  show();
}

element('coin').onclick = () => pulse('COIN');
element('push').onclick = () => pulse('PUSH');
element('reset').onclick = () => {
  turnstile.reset();
  show();
};
element('netlist').textContent =
  `As hardware: ${summary.cells} cells and ${summary.flipFlops} flip-flops, ${summary.check}.`;
show();
