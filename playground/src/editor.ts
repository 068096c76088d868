// The source editor.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, placeholder } from "@codemirror/view";

import { gutters, setCounts, setNumberedLines } from "./gutters";
import { highlighting } from "./highlight";
import type { Dialect, Finding } from "./protocol";

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;
  /** Each program has a state of its own, so that undo can never bring in another's text. */
  readonly #states = new WeakMap<object, EditorState>();
  #program: object | null = null;

  constructor(parent: HTMLElement, on: { edit(): void; move(line: number): void }) {
    this.#view = new EditorView({ parent });
    this.#extensions = [
      history(),
      gutters,
      highlightActiveLine(),
      EditorView.lineWrapping,
      // Tab is left alone, so that it leaves the editor. Ctrl-Enter is the page's, and runs the program.
      keymap.of([{ key: "Mod-Enter", run: () => true }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Source" }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) on.edit();
        if (update.selectionSet || update.docChanged) on.move(this.line);
      }),
    ];
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** The line of the file that the cursor is in. */
  get line(): number {
    const { doc, selection } = this.#view.state;
    return doc.lineAt(selection.main.head).number;
  }

  /** A program that has been here before gets back its cursor and its history. A null dialect is bytecode. */
  load(program: object, text: string, dialect: Dialect | null): void {
    if (this.#program) this.#states.set(this.#program, this.#view.state);
    this.#program = program;
    const language = dialect
      ? highlighting(dialect)
      : [EditorState.readOnly.of(true), placeholder("An .mbc holds no source. You can run it, and read its bytecode.")];
    this.#view.setState(
      this.#states.get(program) ?? EditorState.create({ doc: text, extensions: [this.#extensions, language] }),
    );
    this.#view.scrollDOM.scrollTop = 0;
    this.showCounts([]);
  }

  type(symbol: string): void {
    this.#view.dispatch(this.#view.state.replaceSelection(symbol));
    this.#view.focus();
  }

  goTo(line: number, column = 1): void {
    this.#view.dispatch({ selection: { anchor: this.#offset(line, column) }, scrollIntoView: true });
    this.#view.focus();
  }

  showLineNumbers(numberedLines: number[] | null): void {
    this.#view.dispatch({ effects: setNumberedLines.of(numberedLines) });
  }

  showCounts(counts: [number, number][]): void {
    this.#view.dispatch({ effects: setCounts.of(counts) });
  }

  underline(findings: Finding[]): void {
    const diagnostics = findings.flatMap(({ kind, message, help, position }): Diagnostic[] => {
      if (!position) return [];
      const { line, column, length } = position;
      const severity = kind === "warning" ? "warning" : "error";
      return [
        {
          from: this.#offset(line, column),
          to: this.#offset(line, column + length),
          severity,
          message: help ? `${message}\nhelp: ${help}` : message,
        },
      ];
    });
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }

  /** The engine counts code points, and the editor UTF-16 units. */
  #offset(line: number, column: number): number {
    const { doc } = this.#view.state;
    const { from, text } = doc.line(Math.min(Math.max(line, 1), doc.lines));
    return (
      from +
      Array.from(text.slice(0, 2 * column))
        .slice(0, column - 1)
        .join("").length
    );
  }
}
