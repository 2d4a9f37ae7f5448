import { Option } from 'commander';

/** An option that names a file to be written. Depfiles and builds learn a command's outputs from these. */
export class OutputOption extends Option {}

/** Options of these names are outputs in any command. */
export const MAIN_OUTPUTS: readonly string[] = ['output', 'out-dir'];

export const isOutputOption = (option: Option): boolean =>
  option instanceof OutputOption || MAIN_OUTPUTS.includes(option.name());
