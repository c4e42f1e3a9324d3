// The canvas, and what lies over it. Rust does the painting.

import { type Box, type LayoutInfo, type Look, Screen } from "./core.ts";
import { element, find } from "./dom.ts";
import type { Runner } from "./runner.ts";
import { Signal } from "./signal.ts";

type Dot = [x: number, y: number];

const HINT = "Click a dot to find the byte that wrote it.";
/** During play, nobody can listen faster. */
const DESCRIBING_MILLISECONDS = 400;
const ARROWS: Record<string, Dot> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Stage {
  /** The canvas has to be painted again. */
  readonly restyled = new Signal();
  readonly picked = new Signal<{ dot: Dot; byKeys: boolean }>();
  look: Omit<Look, "maxWidth" | "maxHeight"> = { glassOnly: false, backlight: true };
  smear = true;
  readonly #runner: Runner;
  readonly #area = find("div", "stage");
  readonly #canvas = find("canvas", "glass");
  readonly #caption = find("p", "caption");
  readonly #marker = element("div", { className: "marker", hidden: true });
  readonly #screen = new Screen(this.#canvas);
  #room = { width: this.#area.clientWidth, height: this.#area.clientHeight };
  #layout: LayoutInfo | undefined;
  #layoutKey = "";
  #dot: Dot = [0, 0];
  #describing: number | undefined;

  constructor(runner: Runner) {
    this.#runner = runner;
    this.#caption.textContent = HINT;
    new ResizeObserver(([entry]) => {
      this.#room = entry?.contentRect ?? this.#room;
      this.restyle();
    }).observe(this.#area);
    this.#watchPixelRatio();
    this.#canvas.onclick = (event) => {
      const scale = this.#canvas.width / this.#canvas.getBoundingClientRect().width;
      const dot = this.#screen.dotAt(event.offsetX * scale, event.offsetY * scale);
      if (dot) this.#pick(dot, false);
    };
    this.#canvas.onkeydown = (event) => this.#onKey(event);
    this.#canvas.onblur = () => {
      this.#marker.hidden = true;
    };
  }

  /** Fits the module to the room, in device pixels. */
  fit() {
    const loaded = this.#runner.current;
    if (!loaded) return;
    const [maxWidth, maxHeight] = [this.#room.width * devicePixelRatio, this.#room.height * devicePixelRatio];
    const layout = this.#screen.style(loaded.session, { ...this.look, maxWidth, maxHeight });
    const key = [loaded.module.id, layout.width, layout.height, devicePixelRatio].join();
    this.#layout = layout;
    if (key === this.#layoutKey) return;
    this.#layoutKey = key;
    const frame = find("div", "frame");
    frame.style.width = `${layout.width / devicePixelRatio}px`;
    frame.hidden = false;
    this.#marker.hidden = true;
    find("div", "overlay").replaceChildren(this.#marker, ...layout.pins.map((pin) => this.#pin(pin)));
  }

  restyle() {
    this.fit();
    this.restyled.emit();
  }

  paint(time?: number, elapsed?: number) {
    const session = this.#runner.current?.session;
    return session ? this.#screen.paint(session, time, this.smear ? elapsed : undefined) : false;
  }

  /** Brings the text alternative up to date. */
  describe() {
    this.#canvas.ariaLabel = this.#runner.current?.session.describe() ?? "";
  }

  describeSoon() {
    this.#describing ??= window.setTimeout(() => {
      this.#describing = undefined;
      this.describe();
    }, DESCRIBING_MILLISECONDS);
  }

  say(text = HINT) {
    this.#caption.textContent = text;
  }

  #watchPixelRatio() {
    const changed = () => {
      this.restyle();
      this.#watchPixelRatio();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, { once: true });
  }

  #pin(pin: LayoutInfo["pins"][number]) {
    const text = `Pin ${pin.number}, ${pin.name}: ${pin.purpose}`;
    const node = element("div", { className: "pin", title: text });
    node.onpointerenter = node.onclick = () => this.say(text);
    node.onpointerleave = () => this.say();
    this.#place(node, pin);
    return node;
  }

  #place(node: HTMLElement, { x, y, width, height }: Box) {
    const percent = (pixels: number, whole = 1) => `${(100 * pixels) / whole}%`;
    const [across, down] = [this.#layout?.width, this.#layout?.height];
    Object.assign(node.style, {
      left: percent(x, across),
      top: percent(y, down),
      width: percent(width, across),
      height: percent(height, down),
    });
  }

  #mark(dot: Dot) {
    const box = this.#screen.dot(...dot);
    if (!box) return;
    this.#dot = dot;
    this.#place(this.#marker, box);
    this.#marker.hidden = false;
  }

  #pick(dot: Dot, byKeys: boolean) {
    this.#mark(dot);
    this.picked.emit({ dot, byKeys });
  }

  #onKey(event: KeyboardEvent) {
    const arrow = ARROWS[event.key];
    const [across, down] = this.#runner.current?.module.cell ?? (event.shiftKey ? [8, 8] : [1, 1]);
    if (arrow) this.#mark([this.#dot[0] + arrow[0] * across, this.#dot[1] + arrow[1] * down]);
    else if (event.key === "Enter") this.#pick(this.#dot, true);
    else return;
    event.preventDefault();
  }
}
