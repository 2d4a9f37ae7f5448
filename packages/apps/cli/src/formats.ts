import { extname } from 'node:path';
import { UsageError } from '@decksmith/source';
import { Option } from 'commander';

export const NETWORK_HELP =
  '.v, .blif, .edif, .json, .aig, .aag, .bench, .dot, .ml for HOL, .csv for a map of names, or .dsir to save it whole';

export const toOption = (): Option =>
  new Option('--to <format>', 'the format to write, whatever the extension says, such as verilog, blif or saved');

/** The format that an output's extension asks for. */
export function formatOf<Format>(path: string, formats: Readonly<Record<string, Format>>): Format {
  const format = formats[extname(path).toLowerCase()];
  if (format) return format;
  throw new UsageError(
    `the format of ${path} is not known from its extension`,
    `end its name with one of ${Object.keys(formats).join(' ')}`,
  );
}
