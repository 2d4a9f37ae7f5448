import type { DiagnosticList, SourceFile } from '@decksmith/source';
import { splitJob } from '../job.ts';
import { type Token, tokenize, upper } from '../lexer.ts';
import { type Outline, readOutline } from '../outline.ts';

/** The files that may define a module, in the order in which they are searched. */
export type ModuleResolver = (name: string) => Iterable<SourceFile>;

/** The `<DM>`s of the deck itself, and behind them those of the caller's libraries. */
export class ModuleLibrary {
  /** The modules being expanded, outermost first. */
  readonly active: string[] = [];
  readonly called = new Set<string>();
  /** What `leastSizeOf` has found. */
  readonly sizes = new Map<Outline, number>();
  private readonly known = new Map<string, Outline>();
  private readonly files = new Map<SourceFile, Map<string, Outline>>();

  constructor(
    private readonly resolve: ModuleResolver,
    private readonly diagnostics: DiagnosticList,
  ) {}

  get names(): Iterable<string> {
    return this.known.keys();
  }

  define(outlines: readonly Outline[]): void {
    this.collect(outlines, this.known);
  }

  find(name: Token): Outline | undefined {
    const key = upper(name);
    if (this.known.has(key)) return this.known.get(key);
    for (const file of this.resolve(key)) {
      const found = this.modulesOf(file).get(key);
      if (!found) continue;
      this.known.set(key, found);
      return found;
    }
    return undefined;
  }

  private modulesOf(file: SourceFile): Map<string, Outline> {
    let modules = this.files.get(file);
    if (!modules) {
      this.files.set(file, (modules = new Map<string, Outline>()));
      this.collect(readOutline(tokenize(splitJob(file).description), this.diagnostics), modules);
    }
    return modules;
  }

  private collect(outlines: readonly Outline[], into: Map<string, Outline>): void {
    for (const outline of outlines) {
      if (outline.kind === 'SY') this.collect(outline.members, into);
      if (outline.kind !== 'DM') continue;
      const [name] = outline.tokens;
      const earlier = name && into.get(upper(name));
      if (!name)
        this.diagnostics.error('syntax', outline.tag.span, 'this module has no name', { hint: 'write <DM> NAME' });
      else if (!earlier) into.set(upper(name), outline);
      else {
        this.diagnostics.error('duplicate-name', name.span, `module ${upper(name)} is defined twice`, {
          related: [{ span: earlier.tag.span, message: 'the first definition' }],
          hint: 'rename one of them',
        });
      }
    }
  }
}
