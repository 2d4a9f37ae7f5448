import { ownSpan, portableNames, SourceFile, type Span } from '@decksmith/source';
import * as v from 'valibot';
import { about, type Codec, integer, requireIndex, text } from './codec/codec.ts';
import { record, rows } from './codec/composite.ts';
import { isObject, type Walk } from './codec/walk.ts';

/** Where something is that was loaded with no span. */
const NOWHERE = '<generated>';

interface SavedFile {
  readonly name: string;
  readonly lines: readonly string[];
}

/** The files that spans point into. The first to be met is the main one. */
export class Sources {
  private readonly indices = new Map<SourceFile, number>();
  private files: readonly SourceFile[] = [];
  private readonly nowhere = new SourceFile(NOWHERE, '');

  readonly list = rows(
    record<SavedFile>({
      name: about("From the main file's folder, or only the last part for a file outside it.", text()),
      lines: about('Each with its ending. Joined, they are the text.', rows(text())),
    }),
  );

  readonly span: Codec<Span> = {
    schema: v.pipe(v.array(integer().schema, 'a span, as [file, start, end]'), v.length(3, 'three numbers')),
    save: (span, walk) => {
      const { file, start, end } = ownSpan(requireSpan(span, walk));
      if (file.name === NOWHERE && file.text === '') return undefined;
      if (!this.indices.has(file)) this.indices.set(file, this.indices.size);
      return [this.indices.get(file), start, end];
    },
    load: (json, walk) => {
      if (json === undefined) return this.nowhere.span(0);
      const [index, start, end] = json as [number, number, number];
      requireIndex('file', index, this.files.length, walk, 0);
      const file = this.files[index]!;
      if (start > end) walk.fail('the span ends before it starts');
      // A binary file has no text, and its spans count bytes.
      if (file.text && end > file.text.length) walk.fail(`the span passes the end of its file, at ${file.text.length}`);
      return file.span(start, end);
    },
  };

  /** After all spans have been saved. */
  save(walk: Walk): unknown {
    const files = [...this.indices.keys()];
    const names = files[0] && portableNames(files[0], files);
    const saved = files.map((file) => ({
      name: names!.get(file)!,
      lines: file.text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [],
    }));
    return this.list.save(saved, walk);
  }

  /** Before any span is loaded. */
  load(json: unknown, walk: Walk): void {
    const saved = this.list.load(json, walk);
    walk.distinct(saved, ({ name }) => name, 'name');
    // The constructor takes one byte-order mark off.
    this.files = saved.map(({ name, lines }) => new SourceFile(name, `\ufeff${lines.join('')}`));
  }
}

/** A plug-in has its own copy of the class of files. */
export function requireSpan(span: Span, walk: Walk): Span {
  const file: unknown = isObject(span) && span.file;
  const isFile = isObject(file) && typeof file.name === 'string' && typeof file.text === 'string';
  return isFile && typeof file.position === 'function' ? span : walk.mustBe('a span in a SourceFile', span);
}
