import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Diagnostic, Random, SourceFile } from '@decksmith/source';
import { sourceOf } from '../../../packages/apps/cli/src/inputs.ts';

/** A seed or a mutant. Its name matters, since extensions tell formats. */
export interface Sample {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Reading {
  readonly diagnostics?: readonly Diagnostic[];
  /** Jobs that take what was read. Each is judged as the reading is. */
  readonly onward?: readonly (() => unknown)[];
}

export interface Reader {
  readonly name: string;
  /** Each must read. The shorter one is, the more often it is taken. */
  seeds(): Sample[];
  /** @param triesRepairs Whether to search for the repair of a faulty deck. */
  read(sample: Sample, triesRepairs: boolean): Reading;
  /** A mutation that knows the format. Here and below, a text has a character for each byte. */
  readonly reshape?: (text: string, random: Random) => string;
  /** Puts checksums or lengths right after a mutation, so that most mutants get past them. */
  readonly mend?: (text: string) => string;
  /** The share of mutants that also get another character set, layout or name. */
  readonly disguised?: number;
}

/** Decodes as the command does. */
export const fileOf = ({ name, bytes }: Sample): SourceFile => sourceOf(name, bytes);

export const sample = (name: string, data: string | Uint8Array): Sample => ({ name, bytes: Buffer.from(data) });

export const fixture = (path: string): Sample => sample(basename(path), readFileSync(join('fixtures', path)));

/** The small seeds in a folder of fixtures/fuzz, and some ordinary fixtures. */
export const seedsIn = (folder: string, ...others: string[]): Sample[] =>
  readdirSync(join('fixtures/fuzz', folder))
    .sort()
    .map((name) => join('fuzz', folder, name))
    .concat(others)
    .map(fixture);
