// The source editor.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment, EditorState } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, placeholder } from "@codemirror/view";

import { gutters, setCounts, setNumberedLines } from "./gutters";
import { highlighting } from "./highlight";
import type { Dialect, Finding } from "./protocol";

const isLoad = Annotation.define<boolean>();

export class Editor {
  readonly #view: EditorView;
  readonly #language = new Compartment();

  constructor(parent: HTMLElement, on: { edit(): void; move(line: number): void }) {
    this.#view = new EditorView({
      parent,
      extensions: [
        history(),
        gutters,
        highlightActiveLine(),
        EditorView.lineWrapping,
        // Tab is left alone, so that it leaves the editor. Ctrl-Enter is the page's, and runs the program.
        keymap.of([{ key: "Mod-Enter", run: () => true }, ...defaultKeymap, ...historyKeymap]),
        this.#language.of([]),
        EditorView.contentAttributes.of({ "aria-label": "Source" }),
        EditorView.updateListener.of((update) => {
          if (update.transactions.some((change) => change.docChanged && !change.annotation(isLoad))) on.edit();
          if (update.selectionSet || update.docChanged) on.move(this.line);
        }),
      ],
    });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** The line of the file that the cursor is in. */
  get line(): number {
    const { doc, selection } = this.#view.state;
    return doc.lineAt(selection.main.head).number;
  }

  /** A null dialect is bytecode, which has no text. Undo brings the old text back. */
  load(text: string, dialect: Dialect | null): void {
    const language = dialect
      ? highlighting(dialect)
      : [EditorState.readOnly.of(true), placeholder("An .mbc holds no source. You can run it, and read its bytecode.")];
    this.#view.dispatch({
      changes: { from: 0, to: this.#view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      effects: [this.#language.reconfigure(language), setCounts.of([])],
      annotations: isLoad.of(true),
    });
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
