// The element's shadow tree. It has its full size before anything has loaded.

import { element } from "../dom.ts";
import proportions from "../generated/proportions.js";

// Adopted, because a strict content security policy forbids a style element.
const STYLE = `:host{display:block}:host([hidden]),[hidden]{display:none!important}
.picture{position:relative;display:grid}slot{display:block}.shown slot{visibility:hidden}
::slotted(img){display:block;width:100%;height:auto}
canvas{position:absolute;width:100%;height:100%;object-fit:contain}
a,p{position:absolute;box-sizing:border-box;margin:0;padding:4px 8px;font:13px/1.3 system-ui,sans-serif;color:#fff}
a{top:4px;right:4px;border-radius:4px;background:#000c}
@media(hover:hover){.picture:not(:hover) a:not(:focus){opacity:0}}
p{bottom:0;width:100%;max-height:100%;overflow:auto;overflow-wrap:anywhere;background:#8f1d18}
.controls{display:flex;gap:8px;align-items:center;height:40px}button{min-width:5em;min-height:28px;font:inherit}
input{flex:1;min-width:0}.editor{display:grid;grid-template-rows:1fr 5em;height:17em;margin-top:8px}
textarea{resize:none;font:13px/1.4 ui-monospace,monospace}ul{margin:4px 0 0;padding-left:1.2em;overflow:auto;font-size:13px}`;

let sheet: CSSStyleSheet | undefined;

export class View {
  readonly canvas = element("canvas", { role: "img", ariaLabel: "A display module", width: 0, height: 0 });
  readonly error = element("p", { role: "alert", hidden: true });
  readonly link = element("a", { target: "_blank", hidden: true }, "Open in dotglass");
  readonly toggle = element("button", { type: "button" }, "Play");
  readonly scrub = element("input", { type: "range", step: "any", max: "0", ariaLabel: "Time" });
  readonly controls = element("div", { className: "controls" }, this.toggle, this.scrub);
  readonly editor = element("div", { className: "editor" });
  readonly #slot = element("slot");
  readonly picture = element("div", { className: "picture" }, this.#slot, this.canvas, this.link, this.error);

  constructor(host: HTMLElement) {
    if (!sheet) {
      sheet = new CSSStyleSheet();
      sheet.replaceSync(STYLE);
    }
    const root = host.attachShadow({ mode: "open", slotAssignment: "manual" });
    root.adoptedStyleSheets = [sheet];
    root.append(this.picture, this.controls, this.editor);
    for (const name of ["canvas", "link", "error", "controls", "editor"] as const) this[name].part.add(name);
  }

  /** A child image keeps its room, and otherwise the module's proportions decide. */
  reserve(image: HTMLImageElement | null, module: string, isGlassOnly: boolean) {
    this.#slot.assign(...(image ? [image] : []));
    // One id may be the start of another, so the longest is the one that is meant.
    const rows = proportions.filter(([id]) => module.toLowerCase().startsWith(id));
    const row = rows.sort(([one], [other]) => other.length - one.length)[0] ?? proportions[0];
    const hasSize = image && (image.naturalWidth > 0 || !image.complete || image.hasAttribute("height"));
    this.picture.style.aspectRatio = hasSize ? "" : String(row?.[1][Number(isGlassOnly)]);
  }

  showError(message: string) {
    Object.assign(this.error, { textContent: message, hidden: !message });
  }
}
