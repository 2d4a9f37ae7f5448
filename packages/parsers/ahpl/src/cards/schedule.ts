/** What the communication section means for a simulation. */
import { addTo, type Design, Directory, type Expr, type Probe, type Setting, slice } from '@decksmith/ir';
import { quote, spanOf } from '@decksmith/parser-kit';
import { type DiagnosticList, fail, listOf, plural } from '@decksmith/source';
import type { Token } from '../lexer.ts';
import { stepNumber } from '../lower/control.ts';
import type { System } from '../lower/system.ts';
import type { DataSet } from './read.ts';

/** The nth data set is for the nth external line, counted bit by bit from the left. A line is 0 after its data. */
export function settingsOf(
  data: readonly DataSet[],
  system: System,
  diagnostics: DiagnosticList,
): Map<number, Setting[]> {
  const bits = system.externals.flatMap((line) => Array.from({ length: line.value.width }, (_, at) => ({ line, at })));
  const counts = `${plural(data.length, 'data set')} for ${plural(bits.length, 'external line')}`;
  const hint = 'each bit of the EXINPUTS and EXBUSES takes one BUSEFFECT, in the order of their declarations';
  if (data.length > bits.length) fail('argument-count', data[bits.length]!.span, `the cards have ${counts}`, { hint });
  const isSupplied = ({ line }: (typeof bits)[number]): boolean => system.isInput(line);
  if (data.length > 0 && bits.slice(data.length).some(isSupplied))
    diagnostics.warn('wrong-count', data.at(-1)!.span, `the cards have ${counts}; the others are 0`, { hint });

  const settings = new Map<number, Setting[]>();
  data.forEach((set, index) => {
    const { line, at } = bits[index]!;
    const input = set.bits.includes('1') || system.isInput(line) ? system.inputOf(line) : undefined;
    if (!input) return;
    const target = slice(input, input.width - 1 - at, 1);
    const values = `${set.bits}0`;
    for (let cycle = 0; cycle < values.length; cycle++)
      if (values[cycle] !== values[cycle - 1]) addTo(settings, cycle, { target, value: BigInt(values[cycle]!) });
  });
  return settings;
}

/** `NAME`, `MODULE.NAME`, and either with a row: `M 3` or `M<3>`. The default row is the first. */
export function probesOf(
  requests: readonly (readonly Token[])[],
  design: Design,
  diagnostics: DiagnosticList,
): Probe[] {
  const directory = new Directory(design);
  const probeOf = (request: readonly Token[]): Probe => {
    const span = spanOf(request);
    const text = request.map((token) => token.text).join(' ');
    const [, path, row] = /^([A-Z]\w*(?: \. \w+)?)(?: (?:< )?(\d+)(?: >)?)?$/.exec(text) ?? [];
    if (path === undefined) {
      fail('syntax', span, `${quote({ span })} names nothing to print`, {
        hint: 'write one name on a line, and after a matrix the number of a row',
      });
    }
    const name = path.replaceAll(' ', '');
    const entry = directory.find(name.startsWith(`${design.name}.`) ? name.slice(design.name.length + 1) : name);
    if ('problem' in entry)
      fail('undeclared', span, entry.problem, { hint: entry.hint ?? 'name a line or a register' });
    const isMemory = entry.value.op === 'ref' && design.facilities[entry.value.facility]!.kind === 'memory';
    const hasRows = isMemory || entry.shape.length === 2;
    if (!hasRows && Number(row ?? 0) === 0) return { label: name, value: entry.value };
    const number = Number(row ?? (isMemory ? 0 : entry.shape[0]?.left));
    const value = hasRows ? directory.subscript(entry, [{ left: number, right: number }]) : undefined;
    if (value && !('problem' in value)) return { label: `${name}[${number}]`, value };
    fail('out-of-range', span, `${name} has no row ${number}`, { hint: 'give a row of its declaration, or none' });
  };
  return requests.flatMap((request) => diagnostics.attempt(() => probeOf(request)) ?? []);
}

/** The steps of one request: their numbers, after a module's name where several modules have such a step. */
export function suppressedBy(request: readonly Token[], { controls }: System): Expr[] {
  const [first, ...others] = request.filter(({ type }) => !/^(period|colon|lparen|rparen)$/.test(type));
  const module = first?.type === 'name' ? first : undefined;
  const numbers = module || !first ? others : [first, ...others];
  const hint = 'write the number of a step, or the name of a module and that number';
  if (numbers.length === 0 || numbers.some(({ type }) => type !== 'number'))
    fail('syntax', spanOf(request), `${quote({ span: spanOf(request) })} names no step`, { hint });
  return numbers.map((token) => {
    const number = stepNumber(token);
    const owners = [...controls].filter(([name, { steps }]) => (module?.text ?? name) === name && steps.has(number));
    if (owners.length === 1) return owners[0]![1].steps.get(number)!;
    if (owners.length === 0)
      fail('undeclared', token.span, `${module?.text ?? 'the deck'} has no step ${number}`, { hint });
    const choices = owners.map(([name]) => `${name} ${number}`);
    fail('bad-reference', token.span, `several modules have a step ${number}`, {
      hint: `write ${listOf(choices, 'or')}`,
    });
  });
}
