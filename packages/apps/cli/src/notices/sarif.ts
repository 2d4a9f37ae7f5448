/** Diagnostics as SARIF 2.1.0. Those with a place are results, and the others are notifications of the run. */
import { relative, sep } from 'node:path';
import type * as Sarif from 'sarif';
import { version } from '../version.ts';
import type { Notice, Place } from './notice.ts';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
const ROOT = '%SRCROOT%';

/** Braces would be placeholders, and `M[1](2)` a link to a related place. */
const messageOf = (text: string): Sarif.Message => ({
  text: text.replace(/[{}]/g, '$&$&').replace(/\[([^[\]]*)\](?=\()/g, '\\[$1\\]'),
});

function physical({ file, line, column, endLine, endColumn }: Place): Sarif.PhysicalLocation {
  const uri = relative('.', file)
    .split(sep)
    .map((step) => encodeURIComponent(Buffer.from(step).toString()))
    .join('/');
  return {
    artifactLocation: { uri, uriBaseId: ROOT, ...(file === '<stdin>' && { description: { text: 'Standard input' } }) },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}

function common({ severity, message, hint, targets }: Notice) {
  return {
    level: severity,
    // Viewers show only the message, so the hint is there too.
    message: messageOf(hint ? `${message}\n${hint}` : message),
    ...((hint ?? targets) && { properties: { hint, targets } }),
  };
}

const codesOf = (notices: readonly Notice[]): string[] => [...new Set(notices.map(({ code }) => code))].sort();

function ruleOf(id: string): Sarif.ReportingDescriptor {
  const words = id.replaceAll('-', ' ');
  return {
    id,
    shortDescription: { text: messageOf(`${words.charAt(0).toUpperCase()}${words.slice(1)}`).text! },
    help: { text: "The codes are listed in docs/diagnostics.md of Decksmith's package." },
  };
}

/** @param log What else went to standard error. */
export function sarifOf(notices: readonly Notice[], log: string, status: number): Sarif.Log {
  const [placed, others] = [notices.filter(({ place }) => place), notices.filter(({ place }) => !place)];
  const [rules, descriptors] = [codesOf(placed), codesOf(others)];
  const results = placed.map((notice): Sarif.Result => ({
    ruleId: notice.code,
    ruleIndex: rules.indexOf(notice.code),
    ...common(notice),
    locations: [{ physicalLocation: physical(notice.place!) }],
    ...(notice.related?.length && {
      relatedLocations: notice.related.map((one, id) => ({
        id,
        physicalLocation: physical(one),
        message: messageOf(one.message),
      })),
    }),
  }));
  const invocation: Sarif.Invocation = {
    // To find a fault in a design is to succeed.
    executionSuccessful: others.every(({ severity }) => severity !== 'error'),
    exitCode: status,
    toolExecutionNotifications: [
      ...others.map((one) => ({ descriptor: { id: one.code, index: descriptors.indexOf(one.code) }, ...common(one) })),
      ...(log ? [{ level: 'note' as const, message: messageOf(log) }] : []),
    ],
  };
  const driver = { name: 'Decksmith', version, rules: rules.map(ruleOf), notifications: descriptors.map(ruleOf) };
  const run: Sarif.Run = {
    tool: { driver },
    invocations: [invocation],
    originalUriBaseIds: { [ROOT]: { description: { text: 'The folder in which the command was run.' } } },
    columnKind: 'utf16CodeUnits',
    newlineSequences: ['\r\n', '\n', '\r'],
    results,
  };
  return { $schema: SCHEMA, version: '2.1.0', runs: [run] };
}
