// The editor's margins: the line numbers, which in Math++ are those that jumps use, and the heat bars.

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { GutterMarker, gutter, type ViewUpdate } from "@codemirror/view";

import { make } from "./dom";

/** The file's line for each of the language's, or null if those are the same. */
export const setNumberedLines = StateEffect.define<number[] | null>();
export const setCounts = StateEffect.define<[line: number, count: number][]>();

class Marker extends GutterMarker {
  constructor(
    readonly text: string,
    readonly share?: number,
  ) {
    super();
  }

  override eq(other: Marker): boolean {
    return this.text === other.text && this.share === other.share;
  }

  override toDOM(): Node {
    if (this.share === undefined) return document.createTextNode(this.text);
    const bar = make("div", "heat", this.text);
    bar.style.setProperty("--share", `${Math.max(3, 100 * this.share)}%`);
    return bar;
  }
}

const labels = StateField.define<Map<number, string> | null>({
  create: () => null,
  update(old, { effects }) {
    const lines = effects.find((effect) => effect.is(setNumberedLines))?.value;
    if (!lines) return lines === null ? null : old;
    const firsts = new Map<number, number>();
    const fresh = new Map<number, string>();
    lines.forEach((line, index) => {
      const first = firsts.get(line);
      if (first === undefined) firsts.set(line, index + 1);
      fresh.set(line, first === undefined ? `${index + 1}` : `${first}–${index + 1}`);
    });
    return fresh;
  },
});

/** An edit makes them stale, and so drops them. */
const heat = StateField.define<Map<number, Marker>>({
  create: () => new Map(),
  update(old, { effects, docChanged }) {
    const counts = effects.find((effect) => effect.is(setCounts))?.value;
    if (!counts) return docChanged && old.size > 0 ? new Map() : old;
    const most = counts.reduce((soFar, [, count]) => Math.max(soFar, count), 1);
    return new Map(counts.map(([line, count]) => [line, new Marker(`${count.toLocaleString("en")}×`, count / most)]));
  },
});

const hasChanged = (field: StateField<unknown>) => (update: ViewUpdate) =>
  update.startState.field(field) !== update.state.field(field);

export const gutters: Extension = [
  labels,
  heat,
  gutter({
    class: "cm-heat",
    lineMarker: ({ state }, { from }) => state.field(heat).get(state.doc.lineAt(from).number) ?? null,
    lineMarkerChange: hasChanged(heat),
  }),
  gutter({
    class: "cm-lineNumbers",
    lineMarker({ state }, { from }) {
      const { number } = state.doc.lineAt(from);
      const own = state.field(labels);
      return new Marker(own ? (own.get(number) ?? "") : `${number}`);
    },
    lineMarkerChange: hasChanged(labels),
  }),
];
