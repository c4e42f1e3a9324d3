// Building elements. Strings always become text, never markup.

type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== false && child !== undefined));
  return node;
}

export function button(label: Child, onclick: () => void, properties: Partial<HTMLButtonElement> = {}) {
  return element("button", { type: "button", onclick, ...properties }, label);
}

/** A select. An option is its value, or its value and its label. */
export function choice(options: (string | readonly [value: string, label: string])[], chosen?: string) {
  const option = (entry: (typeof options)[number]) => {
    const [value, label] = typeof entry === "string" ? [entry, entry] : entry;
    return element("option", { value, selected: value === chosen }, label);
  };
  return element("select", {}, ...options.map(option));
}

export function shape(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

export function table(headings: string[], rows: HTMLTableRowElement[]) {
  const head = element("tr", {}, ...headings.map((heading) => element("th", { scope: "col" }, heading)));
  return element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows));
}

export function row(...cells: Child[]) {
  return element("tr", {}, ...cells.map((cell) => element("td", {}, cell)));
}

export function find<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, id: string): HTMLElementTagNameMap[Tag] {
  const node = document.querySelector<HTMLElementTagNameMap[Tag]>(`${tag}#${id}`);
  if (!node) throw new Error(`The page has no ${tag}#${id}`);
  return node;
}

/** Shows a modal dialog, which is removed when it closes. */
export function openDialog(title: string, body: Child[], buttons: HTMLElement[] = []) {
  const close = button("Close", () => dialog.close());
  const dialog: HTMLDialogElement = element(
    "dialog",
    { ariaLabel: title, onclose: () => dialog.remove() },
    element("h2", {}, title),
    ...body,
    element("div", { className: "buttons" }, close, ...buttons),
  );
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;
