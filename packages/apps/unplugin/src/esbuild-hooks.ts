/** esbuild's side. It is given its own kind of message, since it shows no column without the line's text. */
import { readFileSync } from 'node:fs';
import { charsetNamed, decodeFile } from '@decksmith/source';
import type { PartialMessage, PluginBuild } from 'esbuild';
import { compile, type Message } from './compile.ts';
import type { Project } from './project.ts';
import { isForUs } from './request.ts';

export function setUpEsbuild(build: PluginBuild, project: Project): void {
  build.onLoad({ filter: /./, namespace: 'file' }, ({ path, suffix }) => {
    if (!project.isDeck(path) || !isForUs(suffix)) return undefined;
    const { code, errors, warnings, files } = compile(path, suffix, project);
    const own = (messages: readonly Message[]): PartialMessage[] =>
      messages.map((one) => messageOf(one, project, project.optionsFor(path).charset));
    return { contents: code, loader: 'js', errors: own(errors), warnings: own(warnings), watchFiles: [...files] };
  });
}

function messageOf(message: Message, project: Project, charset: string | undefined): PartialMessage {
  if (message.file === undefined) return { text: message.text };
  const { file, line, column, code, text } = message;
  const lineText = lineOf(project.pathOf(file), line, charset);
  return {
    id: code,
    text: `${message.message} [${code}]`,
    // Its columns are bytes, from 0.
    location: { file, line, column: Buffer.byteLength(lineText.slice(0, column - 1)), lineText },
    // The related places and the hint.
    notes: (text.match(/(?<=^ {6})[^|].*/gm) ?? []).map((note) => ({ text: note })),
  };
}

function lineOf(path: string, line: number, charset: string | undefined): string {
  try {
    return decodeFile(path, readFileSync(path), { charset: charsetNamed(charset), isBorrowed: true }).line(line);
  } catch {
    // A saved design names the files that it once came from.
    return '';
  }
}
