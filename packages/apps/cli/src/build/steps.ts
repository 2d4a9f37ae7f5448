/** Turns a pipeline's steps into arguments. All that it knows of a command, it learns from the command's definition. */
import { didYouMean, listOf, plural } from '@decksmith/source';
import { type Command, InvalidArgumentError, type Option } from 'commander';
import { DIAGNOSTIC_OPTIONS } from '../notices/log.ts';
import { isOutputOption, MAIN_OUTPUTS } from '../output-option.ts';
import type { Path, Problems } from './config/problems.ts';
import type { Options, Step } from './config/types.ts';
import { itemsOf } from './decks.ts';
import { tidy } from './recorder.ts';

export interface PlannedStep {
  /** The command comes first. */
  readonly args: readonly string[];
  readonly stdout?: string | undefined;
}

/** A file or a folder, and where the configuration names it. */
export interface Mention {
  readonly file: string;
  readonly path: Path;
}

export interface StepPlan extends PlannedStep {
  readonly reads: readonly Mention[];
  readonly writes: readonly Mention[];
  /** What `{previous}` stands for in the next step. */
  readonly result: string | undefined;
}

export interface Setting {
  readonly name: string;
  readonly value: Options[string];
  readonly path: Path;
}

export const settingsOf = (options: Options | undefined, path: Path): Setting[] =>
  Object.entries(options ?? {}).map(([name, value]) => ({ name, value, path: [...path, 'options', name] }));

/** Those that take a file, and can be steps. */
export const commandsOf = (program: Command): Command[] =>
  program.commands.filter((one) => one.registeredArguments.length && one.name() !== 'build');

const optionsOf = (command: Command): Option[] =>
  command.options.filter(({ long }) => long && !DIAGNOSTIC_OPTIONS.includes(long));

const optionOf = (command: Command, name: string): Option | undefined =>
  optionsOf(command).find(({ long }) => long === `--${name}`);

export const hasOption = (command: Command, name: string): boolean =>
  !!(optionOf(command, name) ?? optionOf(command, `no-${name}`));

export function optionHint(commands: readonly Command[], name: string): string {
  const options = commands.flatMap(optionsOf);
  const short = options.find((option) => option.short === `-${name.replace(/^-/, '')}`)?.name();
  const wanted =
    short ??
    name
      .replace(/^-+/, '')
      .replace(/(?<=[a-z])[A-Z]/g, '-$&')
      .toLowerCase();
  const names = options.flatMap((option) => [option.name(), option.name().replace(/^no-/, '')]);
  if (DIAGNOSTIC_OPTIONS.includes(`--${wanted}`)) return `give --${wanted} to decksmith build itself`;
  return didYouMean(wanted, names) ?? `decksmith ${commands[0]?.name() ?? 'COMMAND'} --help lists them`;
}

/** An option's argument is a path if its help calls it one of these. */
const PATH_ARGUMENT = /file|folder|path|library/;

export class StepPlanner {
  private readonly args: string[] = [];
  private readonly reads: Mention[] = [];
  private readonly writes: Mention[] = [];
  private result: string | undefined;

  constructor(
    private readonly command: Command,
    private readonly placeholders: ReadonlyMap<string, string>,
    private readonly problems: Problems,
  ) {}

  /** @param extra Settings that take the place of the step's own. */
  plan(step: Step, path: Path, plugins: readonly string[], extra: readonly Setting[]): StepPlan {
    const { command, args, problems } = this;
    const own = settingsOf(step.options, path).filter(({ name }) => !extra.some((other) => other.name === name));
    const settings = [...this.outputOf(step, path), ...own, ...extra];
    if (optionOf(command, 'plugin')) args.push(...plugins.map((file) => `--plugin=${file}`));
    for (const setting of settings) this.set(setting);
    const lacking = command.options.find((one) => one.mandatory && !settings.some(({ name }) => name === one.name()));
    if (lacking)
      problems.error(
        [...path, 'command'],
        `${command.name()} needs ${isOutputOption(lacking) ? '"output"' : `the option ${lacking.name()}`}`,
      );
    const stdout =
      step.stdout && this.mention(this.writes, this.expand(step.stdout, [...path, 'stdout']), [...path, 'stdout']);
    const inputs = itemsOf(step.input ?? '{deck}', step.input ? [...path, 'input'] : [...path, 'command']).map(
      ([text, where]) => this.mention(this.reads, this.expand(text, where), where),
    );
    this.count(inputs.length, [...path, step.input ? 'input' : 'command']);
    const { reads, writes, result = stdout } = this;
    return { args: [command.name(), ...args, '--', ...inputs], stdout, reads, writes, result };
  }

  private outputOf({ output }: Step, path: Path): Setting[] {
    if (output === undefined) return [];
    const name = MAIN_OUTPUTS.find((one) => optionOf(this.command, one));
    if (name) return [{ name, value: output, path: [...path, 'output'] }];
    const hint = 'use "stdout" to keep what it prints';
    this.problems.error([...path, 'output'], `${this.command.name()} has no --output`, { hint, isKey: true });
    return [];
  }

  private count(given: number, path: Path): void {
    const wanted = this.command.registeredArguments;
    const least = wanted.filter(({ required }) => required).length;
    if (given >= least && (given <= wanted.length || wanted.at(-1)!.variadic)) return;
    const count = plural(given < least ? least : wanted.length, 'file');
    this.problems.error(path, `${this.command.name()} takes ${count}, and is given ${given}`, {
      hint: given < least ? 'list them, as in "input": ["{deck}", "{previous}"]' : undefined,
    });
  }

  private set({ name, value, path }: Setting): void {
    const { command, problems, args } = this;
    const [option, opposite] = [optionOf(command, name), optionOf(command, `no-${name}`)];
    if (!option && !opposite)
      return problems.error(path, `${command.name()} has no option ${JSON.stringify(name)}`, {
        isKey: true,
        hint: optionHint([command], name),
      });
    if (typeof value === 'boolean') {
      if (option?.required) return problems.error(path, `${name} takes a value, as in ${option.flags}`);
      const flag = value ? option : opposite;
      return void (flag && args.push(flag.long!));
    }
    if (!option?.required && !option?.optional) return problems.error(path, `${name} must be true or false`);
    itemsOf<string | number>(value, path).forEach(([item, where], at) => {
      if (typeof item === 'number' && !Number.isFinite(item))
        return problems.error(where, `the number for ${name} is too large`);
      let text = this.expand(String(item), where);
      if (!Array.isArray(this.parse(option, text, where)) && at > 0) problems.error(where, `${name} takes one value`);
      if (isOutputOption(option)) text = this.mention(this.writes, text, where);
      else if (PATH_ARGUMENT.test(option.flags.split(' ').at(-1)!))
        this.mention(this.reads, option.flags.includes('=') ? text.replace(/^[^=]*=/, '') : text, where);
      if (MAIN_OUTPUTS.includes(option.name())) this.result ??= text;
      args.push(`${option.long!}=${text}`);
    });
  }

  private parse(option: Option, text: string, path: Path): unknown {
    try {
      return option.parseArg?.<unknown>(text, undefined);
    } catch (error) {
      if (!(error instanceof InvalidArgumentError)) throw error;
      const hint = didYouMean(text, option.argChoices ?? []) ?? error.message;
      return this.problems.error(path, `${JSON.stringify(text)} is not a value of ${option.name()}`, { hint });
    }
  }

  private mention(list: Mention[], file: string, path: Path): string {
    if (file === '-' || file === '' || file.includes('\0'))
      this.problems.error(path, `a step takes files here, and ${JSON.stringify(file)} is none`, {
        hint: file === '-' ? 'keep what a step prints with "stdout", and give the next one {previous}' : undefined,
      });
    const tidied = tidy(file).replace(/^-$/, './-');
    list.push({ file: tidied, path });
    return tidied;
  }

  /** A brace that is doubled stands for itself, and so does one that holds no plain word. */
  private expand(text: string, path: Path): string {
    const { placeholders } = this;
    return text.replace(/\{\{|\}\}|\{(\w+)\}/g, (whole, name: string | undefined) => {
      if (name === undefined) return whole[0]!;
      if (placeholders.has(name)) return placeholders.get(name)!;
      const known = [...new Set([...placeholders.keys(), 'previous'])].map((one) => `{${one}}`);
      if (name === 'previous')
        this.problems.error(path, 'no earlier step has an output for {previous}', {
          hint: 'give the step before it "output" or "stdout"',
        });
      else
        this.problems.error(path, `${whole} is not a placeholder`, {
          hint: didYouMean(whole, known) ?? `they are ${listOf(known)}; write {${whole}} for the text itself`,
        });
      return whole;
    });
  }
}
