/** The report of the command: what it accepts, without the prose of its help. */
import { Invocation } from '../../packages/apps/cli/src/invocation.ts';
import { programOf } from '../../packages/apps/cli/src/main.ts';

type Command = ReturnType<typeof programOf>;
type Parameter = Command['options'][number] | Command['registeredArguments'][number];

export function commandReport(): string {
  const terminal = { out: () => {}, err: () => {} };
  const sections = sectionsOf(programOf(new Invocation(terminal), terminal), []);
  return ['# Public API: the command\n\nWritten by `npm run api`.\n', ...sections].join('\n');
}

function sectionsOf(command: Command, parents: readonly string[]): string[] {
  const path = [...parents, command.name()];
  const operands = command.registeredArguments.map((operand) => {
    const name = operand.name() + (operand.variadic ? '...' : '');
    return (operand.required ? `<${name}>` : `[${name}]`) + valuesOf(operand);
  });
  const options = command.options.map(
    (option) => option.flags + (option.mandatory ? '  required' : '') + valuesOf(option),
  );
  const lines = [...command.aliases().map((alias) => `alias ${alias}`), ...operands, ...options.sort()];
  const inner = command.commands.toSorted((a, b) => (a.name() < b.name() ? -1 : 1));
  return [
    `## ${path.join(' ')}\n\n\`\`\`text\n${lines.join('\n')}\n\`\`\`\n`,
    ...inner.flatMap((each) => sectionsOf(each, path)),
  ];
}

function valuesOf(parameter: Parameter): string {
  const choices = parameter.argChoices ? `  choices: ${parameter.argChoices.join(', ')}` : '';
  return choices + (parameter.defaultValue === undefined ? '' : `  default: ${JSON.stringify(parameter.defaultValue)}`);
}
