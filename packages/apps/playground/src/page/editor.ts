import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorState, StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';
import { basicSetup } from 'codemirror';
import type { Mark } from '../messages.ts';

const markLines = StateEffect.define<readonly number[]>();
const markedLine = Decoration.line({ class: 'from-view' });

/** The lines that an item of a view has led to, by their starts. An edit clears them. */
const markedLines = StateField.define({
  create: () => Decoration.none,
  update(lines, { effects, docChanged }) {
    const starts = effects.find((effect) => effect.is(markLines))?.value;
    if (starts)
      return Decoration.set(
        starts.map((start) => markedLine.range(start)),
        true,
      );
    return docChanged ? Decoration.none : lines;
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  private readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    private readonly onEdit: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  open(doc: string, isReadOnly: boolean): void {
    const extensions = [
      basicSetup,
      lintGutter(),
      markedLines,
      EditorView.contentAttributes.of({ 'aria-label': 'The deck' }),
      EditorState.readOnly.of(isReadOnly),
      EditorView.updateListener.of(({ docChanged }) => docChanged && this.onEdit()),
    ];
    this.view.setState(EditorState.create({ doc, extensions }));
  }

  showMarks(marks: readonly Mark[]): void {
    const { state } = this.view;
    const within = (offset: number): number => Math.min(offset, state.doc.length);
    const diagnostics = marks.map((mark) => ({ ...mark, from: within(mark.from), to: within(mark.to) }));
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  showLines(numbers: readonly number[]): void {
    const { doc } = this.view.state;
    const starts = numbers.filter((number) => number <= doc.lines).map((number) => doc.line(number).from);
    const scroll = starts.slice(0, 1).map((start) => EditorView.scrollIntoView(start, { y: 'center' }));
    this.view.dispatch({ effects: [markLines.of(starts), ...scroll] });
  }
}
