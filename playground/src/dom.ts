// Finding and making elements. Whatever comes from a program goes in as text, and never as markup.

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element as Kind;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (string | Node)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

export function fillDefinitions(list: HTMLElement, pairs: readonly (readonly [string, string])[]): void {
  list.replaceChildren(
    ...pairs.map(([term, meaning]) => make("div", "", make("dt", "", term), make("dd", "", meaning))),
  );
}

/** Sets what stands between backticks as code. */
export function withCode(text: string): (string | Node)[] {
  const parts = text.split("`");
  // A message may quote a backtick.
  if (parts.length % 2 === 0) return [text];
  return parts.map((part, index) => (index % 2 ? make("code", "", part) : part));
}

export function download(name: string, content: BlobPart): void {
  const link = make("a", "");
  // With no type, a browser may take it for text, and add `.txt` to the name.
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}
