import { columns } from '@decksmith/source';

const COUNTS = 'Counts: after N lets N hits pass, every N stops at each Nth, and once deletes the break when it stops.';

/** For each command: its arguments, what it does, and more for `help NAME`. */
export const HELP = {
  step: ['[N]', 'go on for one cycle, or N'],
  act: ['[N]', 'go on for one act of a process, or N', 'In a design with no process, this is a cycle.'],
  run: [
    '[N]',
    'go on to a break or the end, for at most N cycles',
    'The default is that of --cycles. Ctrl-C returns to the prompt.',
  ],
  break: [
    'PLACE [COUNTS] [if C]',
    'stop before a label, a state, a step, a LINE or a FILE:LINE',
    'With no place, break if C stops when the condition becomes true.',
    COUNTS,
    'Examples: break FETCH every 10; break 42 if AC == 0; break if PC > 100 once',
  ],
  watch: ['VALUE [COUNTS] [if C]', 'stop when a value or a range of words changes', COUNTS],
  breaks: ['', 'list the breaks and their hits'],
  delete: ['N... | all', 'delete breaks'],
  show: ['[VALUE, ...]', 'show values, or the outputs', 'Examples: show AC, IR[0:2], M[PC], M[16:31], A + B'],
  set: [
    'NAME = VALUE, ...',
    'set inputs, registers or memory words',
    'Examples: set PC = 0x80; set M[8:10] = 1 2 3; set IDLE = 1',
  ],
  display: ['[VALUE, ...]', 'show values at each stop'],
  undisplay: ['[VALUE, ...]', 'no longer show these, or any'],
  load: ['MEMORY[:FORMAT] FILE', 'load a memory image, now and at each reset'],
  radix: [
    '[2|8|10|16]',
    'the radix of values and addresses, typed and shown',
    '0x, 0o and 0t (decimal) override it. Counts, lines and bit numbers are decimal.',
  ],
  count: [
    '[TABLE | clear]',
    'show activity: labels, states, transfers or values',
    'A table that is named also lists what never happened.',
  ],
  where: ['', 'show the open calls, or the active states and the lines that are to act'],
  reset: ['', 'start again, keeping breaks and displays'],
  read: ['FILE', 'perform the commands in a file'],
  echo: ['TEXT', 'print a line'],
  help: ['[COMMAND]', 'list the commands, or explain one'],
  quit: ['', 'end the session'],
} as const;

export type CommandName = keyof typeof HELP;

export const ALIASES: Readonly<Record<string, CommandName>> = {
  s: 'step',
  a: 'act',
  n: 'act',
  next: 'act',
  r: 'run',
  c: 'run',
  continue: 'run',
  go: 'run',
  b: 'break',
  d: 'delete',
  p: 'show',
  print: 'show',
  h: 'help',
  '?': 'help',
  q: 'quit',
  exit: 'quit',
};

export function helpOn(name: CommandName | undefined): string[] {
  if (!name) return columns(Object.entries(HELP).map(([own, [form, text]]) => [`${own} ${form}`, text]));
  const [form, text, ...more] = HELP[name];
  const others = Object.keys(ALIASES).filter((alias) => ALIASES[alias] === name);
  return [
    `${name} ${form}`.trim(),
    ...[text, ...more, ...(others.length ? [`Also: ${others.join(', ')}`] : [])].map((line) => `  ${line}`),
  ];
}
