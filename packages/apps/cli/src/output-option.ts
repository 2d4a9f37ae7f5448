import { Option } from 'commander';

/** An option that names a file to be written. Depfiles and builds learn a command's outputs from these. */
export class OutputOption extends Option {}

export const isOutputOption = (option: Option): boolean =>
  option instanceof OutputOption || option.long === '--output' || option.long === '--out-dir';
