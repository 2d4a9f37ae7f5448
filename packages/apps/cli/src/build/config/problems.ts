/** What is wrong with a configuration, each at its place. */
import { limits, type Span } from '@decksmith/source';
import { type Notice, noticeOf, unplaced } from '../../notices/notice.ts';

/** The keys and indices that lead to a value. */
export type Path = readonly (string | number)[];

export type Locate = (path: Path, isKey: boolean) => Span;

interface Remarks {
  readonly hint?: string | undefined;
  readonly isKey?: boolean;
  readonly related?: { readonly path: Path; readonly message: string };
}

/** As in `pipelines.netlist[0].options`. */
export function describe(path: Path): string {
  const steps = path.map((step) =>
    typeof step === 'string' && /^[\w$-]+$/.test(step) ? `.${step}` : `[${JSON.stringify(step)}]`,
  );
  return steps.join('').replace(/^\./, '') || 'the configuration';
}

export class Problems {
  readonly notices: Notice[] = [];
  /** Of errors. */
  count = 0;
  private readonly seen = new Set<string>();

  /** @param locate Absent for a module, whose values have no place but their path. */
  constructor(
    private readonly file: string,
    private readonly locate?: Locate,
  ) {}

  error(path: Path, message: string, remarks: Remarks = {}): void {
    this.count++;
    this.add({ severity: 'error', code: 'bad-config', message }, path, remarks);
  }

  noMatch(path: Path, pattern: string): void {
    this.add({ severity: 'warning', code: 'no-match', message: `no file matches ${pattern}` }, path, {});
  }

  /** A fault in a pipeline is found again for each deck, and is reported for the first. */
  private add(head: { severity: 'error' | 'warning'; code: string; message: string }, path: Path, remarks: Remarks) {
    const { hint, isKey = false, related } = remarks;
    const { locate, seen } = this;
    const key = JSON.stringify([path, isKey]);
    if (seen.has(key) || seen.size >= limits.diagnostics) return;
    seen.add(key);
    if (locate) {
      const labels = related ? [{ span: locate(related.path, false), message: related.message }] : [];
      return void this.notices.push(noticeOf({ ...head, span: locate(path, isKey), hint, related: labels }));
    }
    const where = path.length && !head.message.startsWith(describe(path)) ? `, at ${describe(path)}` : '';
    this.notices.push(unplaced({ ...head, message: `${this.file}${where}: ${head.message}`, hint }));
  }
}
