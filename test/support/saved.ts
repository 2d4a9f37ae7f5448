import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { bitBlast } from '@decksmith/bitblast';
import { loadStage } from '@decksmith/format-saved';
import { readInput } from '@decksmith/pipeline/internal';
import { decode, DiagnosticError, SourceFile, UsageError } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { hardwareOf } from '../../packages/apps/pipeline/src/jobs/hardware.ts';
import { read } from './files.ts';
import { root } from './needs.ts';

export const SAVED = join(root, 'fixtures/saved');
export const savedFixtures = readdirSync(SAVED).filter((name) => name.endsWith('.dsir'));
export const savedText = (name) => read(join(SAVED, name));
export const loadText = (text) => loadStage(new SourceFile('x.dsir', text));

const INPUT = /\.(?:ddl|ddlp|cdl|ahpl|isp|lidex|fmsim|ella|qudos|bolt|cmos|blif|bench|aag|v)$/;
/** The fuzzer's seeds are left out, since some need files that only it supplies. */
export const inputsUnder = (folder) =>
  readdirSync(folder, { recursive: true }).filter((name) => INPUT.test(name) && !name.startsWith('fuzz'));

/** The result of a job, unless the user's input rules it out. */
export function unlessRefused(job) {
  try {
    return job();
  } catch (error) {
    if (error instanceof DiagnosticError || error instanceof UsageError) return undefined;
    throw error;
  }
}

export function inputAt(path) {
  const sourceAt = (name) => new SourceFile(name, decode(readFileSync(name)));
  const library = join(dirname(path), 'library');
  const modules = () => (existsSync(library) ? readdirSync(library).map((name) => sourceAt(join(library, name))) : []);
  const include = (name) => {
    const beside = join(dirname(path), name);
    return existsSync(beside) ? sourceAt(beside) : undefined;
  };
  return readInput(sourceAt(path), readFileSync(path), { modules, include });
}

/** Without what the options add to a deck. */
export function deckOf(input) {
  const stage = { ...input, form: 'design' };
  for (const key of ['inputs', 'settled', 'unroll', 'scheduling']) delete stage[key];
  return stage;
}

/** An input in each form that it has before mapping. */
export function stagesOf(input) {
  if (!input.design) return [{ form: 'network', network: input.network }];
  const hardware = unlessRefused(() => hardwareOf(input));
  if (!hardware) return [deckOf(input)];
  const equations = translate(hardware).output;
  const network = bitBlast(equations, { reset: 'sync' }).output;
  return [deckOf(input), { form: 'equations', equations }, { form: 'network', network }];
}

/** Passes make these from facilities or equations, and nothing reads the keys that come along. */
const NAMED = ['name', 'localName', 'shortName', 'label', 'block', 'width', 'shape', 'symbols', 'span'];
const KEYS = { outputs: [...NAMED, 'value', 'forElement', 'bits'], terminal: ['name', 'shape', 'span'] };

/** Where two stages first differ, in a value or in which expressions, cells, operations and modules are one object. */
export function differenceOf(first, second) {
  const tables = [0, 1].map(() => [new Map(), new Map()]);
  const pending = [[first, second, '', '']];
  for (const [a, b, path, role] of pending) {
    if (typeof a !== 'object' || typeof b !== 'object') {
      if (a !== b) return `${path}: ${a} and ${b}`;
      continue;
    }
    if (a.constructor.name !== b.constructor.name) return `${path}: types`;
    if (a instanceof SourceFile) {
      if (a.text !== b.text || !a.name.endsWith(b.name)) return `${path}: files`;
      continue;
    }
    const isShared =
      ('op' in a && 'width' in a && role !== 'target') ||
      'area' in a ||
      'meaning' in a ||
      'netCount' in a ||
      'isRelational' in a;
    // A twin has its own table of expressions.
    const [forth, back] = tables[+path.startsWith('.twoValued')];
    if (isShared && (forth.has(a) || back.has(b))) {
      if (forth.get(a) !== b) return `${path}: identity`;
      continue;
    }
    if (isShared) {
      forth.set(a, b);
      back.set(b, a);
    }
    const isList = Symbol.iterator in a;
    const [x, y] = [a, b].map((one) => (isList ? Array.from(one) : one));
    const keys = (!isList && KEYS[role]) || new Set([...Object.keys(x), ...Object.keys(y)]);
    for (const key of keys) {
      // A library's file travels by name only, and a graph's table follows from its nodes.
      if ((role === 'library' && key === 'span') || (role === 'aig' && key === 'table')) continue;
      // Translation leaves this key of its design behind, and equations have no such field.
      if (role === 'equations' && key === 'between') continue;
      pending.push([x[key], y[key], `${path}.${key}`, isList ? role : key]);
    }
  }
  return undefined;
}
