/** Wraps what a plug-in adds, so that its faults are told as its own, and nothing malformed goes further. */
import { faultOf } from '@decksmith/format-saved';
import type { Device } from '@decksmith/logic';
import type { AnyPass, AnyWriter, Language, Pass, Stage, Writer } from '@decksmith/plugin';
import { type Diagnostic, DiagnosticError, fail, readCleaned, UNTOUCHED, UsageError } from '@decksmith/source';
import { circuitOf, spanOf, stageOf } from '../passes/circuit.ts';
import { copyOf } from './copy.ts';

/** Whatever a plug-in has thrown, with the innermost place in its stack. */
export function failureOf(what: string, error: unknown): UsageError {
  const { message = String(error), stack } = Object(error) as Partial<Error>;
  return new UsageError(`${what} failed: ${message}`, /^\s+(at (?!.*\bnode:).*:\d+:\d+\)?)$/m.exec(String(stack))?.[1]);
}

function call<Result>(what: string, code: () => Result): Result {
  let result: Result;
  try {
    result = code();
  } catch (error) {
    if (error instanceof DiagnosticError) requireDiagnostics(what, error.diagnostics);
    throw error instanceof DiagnosticError || error instanceof UsageError ? error : failureOf(what, error);
  }
  const { then } = Object(result) as Partial<Promise<unknown>>;
  if (typeof then !== 'function') return result;
  void then.call(result, undefined, () => undefined);
  throw new UsageError(`${what} returned a promise`, 'it must give its result at once');
}

function requireDiagnostics(what: string, list: unknown): asserts list is readonly Diagnostic[] {
  const isDiagnostic = (item: unknown): boolean => {
    const { severity, code, message, span } = Object(item) as Partial<Diagnostic>;
    const hasTexts = typeof code === 'string' && typeof message === 'string';
    return (severity === 'error' || severity === 'warning') && hasTexts && typeof span?.file?.position === 'function';
  };
  if (!Array.isArray(list) || !list.every(isDiagnostic))
    throw new UsageError(`${what} gave malformed diagnostics`, 'each has a severity, a code, a message and a span');
}

/** An error among them ends the job, as if it had been thrown. */
function warningsOf(what: string, list: unknown = []): readonly Diagnostic[] {
  requireDiagnostics(what, list);
  if (list.some(({ severity }) => severity === 'error')) throw new DiagnosticError(list);
  return list;
}

export function guardedLanguage(language: Language): Language {
  const what = `the language ${language.name}`;
  return {
    ...language,
    recognizes: (text) => call(what, () => language.recognizes?.(text) ?? false),
    read: (own, options = {}) =>
      readCleaned(own, UNTOUCHED, (file) => {
        const { top, blackBoxes, modules, include, stackDepth, start } = options;
        const given = call(what, () => language.read(file, { top, blackBoxes, modules, include, stackDepth, start }));
        const deck = { ...given, diagnostics: warningsOf(what, given?.diagnostics) };
        const fault = faultOf({ ...deck, form: 'design' });
        if (fault) throw new UsageError(`${what} gave a malformed design for ${file.name}: ${fault}`);
        return deck;
      }),
  };
}

export function guardedPass(given: AnyPass): Pass {
  const pass = given as Pass;
  const { name, description, from, to = from } = pass;
  const what = `the pass ${name}`;
  return {
    ...{ name, description, from, to },
    run(input, { goal, effort, reset, memory, encoding, keepRegisters, library, argument }) {
      const [data, cells] = copyOf([input, library] as const);
      const options = { goal, effort, reset, memory, encoding, keepRegisters, library: cells, argument };
      const result = call(what, () => pass.run(data, options));
      const { output, stats = {}, diagnostics } = Object(result) as Partial<typeof result>;
      if (!output) throw new UsageError(`${what} gave no output`, 'return an object with the key output');
      const stage = stageOf(circuitOf({ form: to, data: output }));
      const fault = faultOf(stage) ?? unbuildable(stage);
      if (fault) {
        fail(
          'check-failed',
          spanOf(circuitOf({ form: from, data: input })),
          `the output of ${what} is malformed: ${fault}`,
          {
            hint: 'the fault is in that pass, and nothing was written',
          },
        );
      }
      const counts = Object.entries(Object(stats) as object).filter(
        (entry): entry is [string, number] => typeof entry[1] === 'number',
      );
      return { output, stats: Object.fromEntries(counts), diagnostics: warningsOf(what, diagnostics) };
    },
  };
}

/** The passes that follow take only statements. */
function unbuildable(stage: Stage): string | undefined {
  if (stage.form !== 'design') return undefined;
  const part = (['routines', 'processes', 'bans', 'stop', 'circuit', 'obstacles'] as const).find(
    (key) => stage.design[key],
  );
  return part && `it has ${part}, and a pass may give only statements`;
}

export function guardedWriter(given: AnyWriter): Writer {
  const writer = given as Writer;
  const what = `the writer ${writer.name}`;
  return {
    ...writer,
    write(data, { reset, cellModels, memoryModels }) {
      const written: unknown = call(what, () => writer.write(copyOf(data), { reset, cellModels, memoryModels }));
      if (typeof written === 'string') return written;
      if (ArrayBuffer.isView(written)) return new Uint8Array(written.buffer, written.byteOffset, written.byteLength);
      throw new UsageError(`${what} gave neither text nor bytes`);
    },
  };
}

export function guardedDevice(device: Device): Device {
  const { name, fuses } = device;
  const what = `the device ${name}`;
  return {
    ...device,
    fuses: {
      ...fuses,
      encode(chip, order) {
        const encoded = call(what, () => fuses.encode(chip, order));
        if (ArrayBuffer.isView(encoded) && encoded.length === fuses.sizes[0] && encoded.every((fuse) => fuse < 2))
          return encoded;
        throw new UsageError(`${what} gave no Uint8Array of ${fuses.sizes[0]!} fuses, each 0 or 1`);
      },
      decode(bits, order, span) {
        const chip = call(what, () => fuses.decode(bits, order, span));
        const { mode, cells, sums, enables, controls } = Object(chip) as Partial<typeof chip>;
        const isWhole =
          device.modes.includes(mode!) &&
          Array.isArray(cells) &&
          [sums, enables, controls].every(
            (cover, at) => cover?.inputs === device.pins && cover.outputs === (at < 2 ? cells.length : 2),
          );
        if (isWhole) return chip;
        throw new UsageError(
          `${what} decoded no whole chip`,
          'give one of its modes, the cells, and covers with an input for each pin',
        );
      },
    },
  };
}
