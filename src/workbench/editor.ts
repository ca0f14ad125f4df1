import { isolateHistory } from '@codemirror/commands';
import { type ChangeDesc, EditorState, Prec } from '@codemirror/state';
import { EditorView, keymap, type ViewUpdate } from '@codemirror/view';
import { basicSetup } from 'codemirror';
import type { Edit, SheetResult } from '../write/results.js';
import { marksOf, type Position, rangeOf, verdictGutter } from './marks.js';
import { fileAt, mapProject, type Project, type TextFile } from './project.js';
import { syntaxOf } from './syntax.js';

export interface EditorEvents {
  edited(name: string, changes: ChangeDesc): void;
  /** Another file came to the front. */
  switched(): void;
  /** The cursor is now in this formula, or in none. */
  atFormula(latex: string | undefined): void;
  repair(edits: readonly Edit[]): void;
}

/** The mathematics between dollars at the cursor, else the first on its line. */
function formulaAtCursor({ doc, selection }: EditorState): string | undefined {
  const line = doc.lineAt(selection.main.head);
  const column = selection.main.head - line.from;
  const formulas = [...line.text.matchAll(/\$+([^$]+)\$+/g)];
  return (formulas.findLast(({ index }) => index <= column) ?? formulas[0])?.[1];
}

/** One editor for all the files of a project. Each keeps its own cursor and history. */
export class Editor {
  private readonly view: EditorView;
  /** The files behind the one in the view. */
  private readonly behind = new Map<string, EditorState>();
  private files: Project = [{ name: '', text: '' }];
  private front = '';

  constructor(
    parent: HTMLElement,
    private readonly events: EditorEvents,
  ) {
    this.view = new EditorView({ parent, extensions: EditorView.editable.of(false) });
  }

  get project(): Project {
    return this.files;
  }

  /** The file in front. */
  get file(): TextFile {
    return fileAt(this.files, this.front) ?? this.files[0];
  }

  load(project: Project): void {
    this.behind.clear();
    for (const file of project.slice(1)) this.behind.set(file.name, this.stateOf(file));
    [this.files, this.front] = [project, project[0].name];
    this.view.setState(this.stateOf(project[0]));
    this.events.atFormula(undefined);
  }

  /** Brings a file to the front. False where there is none of that name. */
  show(path: string): boolean {
    const name = fileAt(this.files, path)?.name;
    if (name === undefined) return false;
    const state = this.behind.get(name);
    if (!state) return true;
    this.behind.set(this.front, this.view.state).delete(name);
    this.front = name;
    this.view.setState(state);
    this.events.switched();
    return true;
  }

  focus(): void {
    this.view.focus();
  }

  reveal(path: string, position: Position): void {
    if (!this.show(path)) return;
    const { from } = rangeOf(this.view.state.doc, position);
    this.view.dispatch({
      selection: { anchor: from },
      effects: EditorView.scrollIntoView(from, { y: 'center' }),
    });
    this.focus();
  }

  /** Makes all the edits, each file's as one step of its history, or none where a text is not as they expect. */
  apply(edits: readonly Edit[]): boolean {
    if (
      edits.some(
        ({ file, start, end, before }) => fileAt(this.files, file)?.text.slice(start, end) !== before,
      )
    )
      return false;
    for (const path of new Set(edits.map(({ file }) => file))) {
      this.show(path);
      const changes = edits
        .filter(({ file }) => file === path)
        .map(({ start, end, after }) => ({ from: start, to: end, insert: after }));
      this.view.dispatch({ changes, annotations: isolateHistory.of('full') });
    }
    return true;
  }

  mark({ claims, problems }: SheetResult): void {
    const marks = (name: string, state: EditorState) => {
      const here = ({ file }: { file: string | null }) =>
        file !== null && fileAt(this.files, file)?.name === name;
      const found = { claims: claims.filter(here), problems: problems.filter(here) };
      return state.update(...marksOf(state, found, (edits) => this.events.repair(edits)));
    };
    for (const [name, state] of this.behind) this.behind.set(name, marks(name, state).state);
    this.view.dispatch(marks(this.front, this.view.state));
  }

  private stateOf({ name, text }: TextFile): EditorState {
    return EditorState.create({
      doc: text,
      extensions: [
        // The page takes this key to run the sheet.
        Prec.high(keymap.of([{ key: 'Mod-Enter', run: () => true }])),
        verdictGutter,
        basicSetup,
        syntaxOf(name),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': name }),
        EditorView.updateListener.of((update) => this.updated(name, update)),
      ],
    });
  }

  private updated(name: string, { state, changes, docChanged, selectionSet }: ViewUpdate): void {
    if (docChanged) {
      this.files = mapProject(this.files, (file) =>
        file.name === name ? { name, text: state.doc.toString() } : file,
      );
      this.events.edited(name, changes);
    }
    if (docChanged || selectionSet) this.events.atFormula(formulaAtCursor(state));
  }
}
