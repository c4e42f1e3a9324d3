// <dotglass-display>: importing this file defines the element.

import { prefersStillness } from "../dom.ts";
import { causeOf } from "../format.ts";
import { PROPERTIES, reflectAttributes } from "./attributes.ts";
import { load } from "./loading.ts";
import { Playback } from "./playback.ts";
import { fetchScript, inlineScript, moduleIn, playgroundLink } from "./script.ts";
import { type Bytes, checked, type Dots, dotsOf, type Finding, type Half, rowsOf, select } from "./values.ts";
import { View } from "./view.ts";

// A page that is rendered on a server imports this too.
const Base = (globalThis.HTMLElement ?? Object) as typeof HTMLElement;

const NOT_READY = "the display is not ready: put it in the page, and await its `ready`";

/** A display module that runs an `.lcd` script. Its events are load, error, play, pause, ended and input. */
export class DotglassDisplay extends Base {
  static readonly observedAttributes = [
    "module",
    "part-number",
    "bus",
    "src",
    "editable",
    "playground",
    "glass-only",
    "controls",
  ];

  declare src: string;
  declare module: string;
  declare partNumber: string;
  declare bus: string;
  declare playground: string;
  declare glassOnly: boolean;
  declare autoplay: boolean;
  declare loop: boolean;
  declare controls: boolean;
  declare editable: boolean;

  readonly #view = new View(this);
  readonly #sight = new IntersectionObserver((entries) => {
    this.#isVisible = entries.at(-1)?.isIntersecting ?? false;
    if (this.#playback) this.#playback.visible = this.#isVisible;
  });
  readonly #size = new ResizeObserver(() => this.#playback?.refit());
  readonly #children = new MutationObserver(() => this.#reload());
  #playback: Playback | undefined;
  #isVisible = false;
  #isActive = false;
  /** Set through the property or the editor, in place of `src` and the inline text. */
  #given: string | undefined;
  #fetched = "";
  #loads = 0;
  #ready = Promise.resolve();
  /** What has been asked of the clock since a load began; nothing once that has ended. */
  #wishes: { plays?: boolean; time?: number } | undefined = {};
  #showInEditor: ((script: string | undefined, findings: Finding[]) => void) | undefined;

  constructor() {
    super();
    const { toggle, scrub } = this.#view;
    toggle.onclick = () => (this.paused ? this.play() : this.pause());
    scrub.oninput = (event) => {
      event.stopPropagation();
      this.currentTime = scrub.valueAsNumber;
    };
  }

  /** The script. Setting it runs it from power-on. */
  get script(): string {
    return this.#given ?? (this.hasAttribute("src") ? this.#fetched : inlineScript(this));
  }

  set script(script: string) {
    this.#given = String(script);
    this.#reload();
  }

  /** Resolves once the latest script is shown, or its error is. */
  get ready(): Promise<void> {
    if (this.#children.takeRecords().length > 0) this.#reload();
    return this.#ready;
  }

  get paused(): boolean {
    return !(this.#wishes?.plays ?? this.#playback?.playing);
  }

  /** In seconds. */
  get duration(): number {
    return this.#playback?.duration ?? 0;
  }

  /** In seconds from power-on. */
  get currentTime(): number {
    return this.#wishes?.time ?? Math.min(this.#playback?.time ?? 0, this.duration);
  }

  set currentTime(time: number) {
    if (this.#wishes) this.#wishes.time = Number(time) || 0;
    else this.#playback?.seek(Number(time) || 0);
    this.#describe();
  }

  play(): Promise<void> {
    const [ready, playback] = [this.ready, this.#playback];
    if (this.#wishes) this.#wishes.plays = true;
    else if (playback && !playback.playing) {
      playback.playing = true;
      this.currentTime = playback.time < playback.duration ? playback.time : 0;
      this.#emit("play");
    }
    return ready;
  }

  pause(): void {
    if (this.#wishes) this.#wishes.plays = false;
    this.#stop();
  }

  /** Writes with RS or D/C low, after what the script has done so far. */
  command(bytes: Bytes): void {
    this.#writable().write(false, checked(bytes));
  }

  /** Writes with RS or D/C high. */
  data(bytes: Bytes): void {
    this.#writable().write(true, checked(bytes));
  }

  /** Selects the halves of a module with two chips; 1 is the left. */
  chip(which: Half): void {
    select(this.#writable(), which);
  }

  /** A character module's rows at full width; none for a graphic module. */
  text(): string[] {
    return rowsOf(this.#panel());
  }

  dots(): Dots {
    return dotsOf(this.#panel());
  }

  connectedCallback() {
    if (this.#isActive) return;
    // What was set before the element was defined hides the property.
    for (const name of [...PROPERTIES, "script"].filter((name) => Object.hasOwn(this, name))) {
      const value = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    this.#isActive = true;
    this.#sight.observe(this);
    this.#size.observe(this.#view.picture);
    this.#children.observe(this, { childList: true, characterData: true, subtree: true });
    this.#reload();
  }

  disconnectedCallback() {
    // An element that is only being moved is back by then.
    queueMicrotask(() => {
      if (this.isConnected) return;
      for (const observer of [this.#sight, this.#size, this.#children]) observer.disconnect();
      this.#isActive = this.#isVisible = false;
      this.#loads++;
      this.#wishes = {};
      this.#unload();
    });
  }

  attributeChangedCallback(name: string, before: string | null, after: string | null) {
    if (before === after || !this.#isActive) return;
    if (name === "src") this.#given = undefined;
    if (name === "playground") return void this.#link();
    if (name !== "glass-only" && name !== "controls") return this.#reload();
    this.#arrange();
    this.#playback?.refit();
  }

  #panel() {
    if (!this.#playback) throw new Error(this.#wishes ? NOT_READY : "the display could not load its script");
    return this.#playback.catchUp();
  }

  #writable() {
    // The bytes would go to a module that is about to be replaced.
    if (this.#wishes) throw new Error(NOT_READY);
    this.#playback?.repaintSoon();
    return this.#panel();
  }

  #stop() {
    const playback = this.#playback;
    if (!playback?.playing) return;
    playback.playing = false;
    playback.seek(playback.time);
    this.#describe();
    this.#emit("pause");
  }

  async #link() {
    const turn = this.#loads;
    const href = await playgroundLink(this.getAttribute("playground"), this.script, this.#overrides);
    if (turn === this.#loads) Object.assign(this.#view.link, { href, hidden: !href });
  }

  #emit(type: string, detail?: string) {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }

  get #overrides() {
    return {
      module: this.partNumber || this.module,
      bus: this.bus,
    };
  }

  #arrange() {
    const module = this.#overrides.module || moduleIn(this.script) || "";
    this.#view.reserve(this.querySelector(":scope>img"), module, this.glassOnly);
    this.#view.controls.hidden = !this.controls;
    this.#view.editor.hidden = !this.editable;
  }

  #unload() {
    this.#playback?.free();
    this.#playback = undefined;
    this.#view.canvas.width = 0;
    this.#view.picture.classList.remove("shown");
  }

  #reload() {
    if (!this.#isActive) return;
    this.#arrange();
    this.#wishes ??= {};
    const turn = ++this.#loads;
    const isLatest = () => turn === this.#loads;
    const loading: Promise<void> = this.#load(isLatest)
      .catch((error) => {
        if (!isLatest()) return;
        this.#wishes = undefined;
        this.#unload();
        this.#fail(causeOf(error));
      })
      .then(() => (this.#ready === loading ? undefined : this.#ready));
    this.#ready = loading;
    this.#stop();
  }

  #fail(cause: string) {
    this.#view.showError(`dotglass: ${cause}`);
    this.#emit("error", cause);
  }

  async #load(isLatest: () => boolean) {
    // Several attributes that are set in a row make one load.
    await undefined;
    const [view, src, wantsFindings] = [this.#view, this.getAttribute("src"), this.editable];
    const fetched = isLatest() && src !== null && this.#given === undefined ? await fetchScript(src) : "";
    const editor = wantsFindings ? await import("./editor.ts") : undefined;
    if (!isLatest()) return;
    this.#fetched = fetched;
    const [script, overrides] = [this.script, this.#overrides];
    this.#showInEditor ??= editor?.addEditor(view.editor, (edited) => {
      this.script = edited;
    });
    this.#showInEditor?.(script, []);
    await this.#link();
    const { panel, findings } = await load({ script, ...overrides, wantsFindings });
    if (!isLatest()) return panel.free();

    this.#unload();
    this.#arrange();
    const playback = new Playback(panel, {
      canvas: view.canvas,
      loops: () => this.loop,
      isGlassOnly: () => this.glassOnly,
      moved: (hasEnded) => {
        this.#describe();
        if (hasEnded) for (const type of ["pause", "ended"]) this.#emit(type);
      },
    });
    const { plays = this.autoplay && !prefersStillness(), time } = this.#wishes ?? {};
    [this.#playback, this.#wishes] = [playback, undefined];
    if (time !== undefined) playback.seek(time);
    playback.visible = this.#isVisible;
    view.picture.classList.add("shown");
    view.scrub.max = String(playback.duration);
    view.showError("");
    this.#describe();
    this.#showInEditor?.(undefined, findings);
    const [error] = findings;
    if (error && panel.hasError()) return this.#fail(`line ${error.line}: ${error.message}. ${error.help}`.trim());
    if (plays) void this.play();
    this.#emit("load");
  }

  /** Brings the controls and the text alternative up to date. */
  #describe() {
    const { canvas, toggle, scrub } = this.#view;
    const panel = this.#playback?.panel;
    if (!panel) return;
    const label = this.paused ? "Play" : "Pause";
    if (toggle.textContent !== label) toggle.textContent = label;
    scrub.valueAsNumber = this.currentTime;
    const rows = rowsOf(panel).map((row) => row.trim());
    const shown = rows.length > 0 ? rows.join("\n").trim() || "nothing" : "a picture";
    canvas.ariaLabel = (rows.length === 0 && this.querySelector("img")?.alt) || `The ${panel.part()} shows ${shown}`;
  }
}

reflectAttributes(DotglassDisplay.prototype);

declare global {
  interface HTMLElementTagNameMap {
    "dotglass-display": DotglassDisplay;
  }
}

if (globalThis.customElements && !customElements.get("dotglass-display"))
  customElements.define("dotglass-display", DotglassDisplay);
