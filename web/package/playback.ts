// One script on one canvas, and its clock. Times are in seconds.

import { prefersStillness } from "../dom.ts";
import type { Panel } from "./loading.ts";

/** Longer than any controller takes to light up. */
const LIT = 0.25;
const LONGEST_FRAME = 0.1;
/** A loop that is any shorter would flash. */
const SHORTEST_LOOP = 1;
/** A dot is a whole number of pixels, so the canvas is made larger than its room and scaled down. */
const OVERSAMPLING = 1.7;
const WIDEST = 2400;

export interface Owner {
  canvas: HTMLCanvasElement;
  loops(): boolean;
  isGlassOnly(): boolean;
  /** Called at every frame of play, and with `hasEnded` at the last. */
  moved(hasEnded: boolean): void;
}

export class Playback {
  readonly panel: Panel;
  readonly duration: number;
  time: number;
  playing = false;
  readonly #owner: Owner;
  #isVisible = false;
  #isFitted = false;
  #lastTick = 0;
  #cancel = () => {};

  constructor(panel: Panel, owner: Owner) {
    this.panel = panel;
    this.#owner = owner;
    this.time = this.duration = panel.now;
  }

  get #isAtEnd() {
    return !this.playing && this.time >= this.duration;
  }

  /** Off the screen, the clock stands still and the canvas alone keeps the picture. */
  set visible(isVisible: boolean) {
    this.#isVisible = isVisible;
    this.repaint();
  }

  refit() {
    this.#isFitted = false;
    this.repaint();
  }

  seek(time: number) {
    if (time < Math.min(this.time, this.duration)) this.panel.rewind();
    this.time = Math.max(0, Math.min(time, this.duration));
    this.repaint();
  }

  /** Brings the module up to the clock at once, for a caller who is about to look at it. */
  catchUp() {
    while (!this.panel.runUntil(this.#isAtEnd ? Infinity : this.time));
    return this.panel;
  }

  repaint() {
    this.#lastTick = performance.now();
    this.#tick(true);
  }

  /** Many changes in a row make one frame. */
  repaintSoon() {
    this.#cancel();
    const request = requestAnimationFrame(() => {
      this.repaint();
      this.#owner.moved(false);
    });
    this.#cancel = () => cancelAnimationFrame(request);
  }

  free() {
    this.#cancel();
    this.panel.free();
  }

  #tick(isJump = false) {
    this.#cancel();
    const [now, wasPlaying] = [performance.now(), this.playing];
    const passed = (now - this.#lastTick) / 1000;
    this.#lastTick = now;
    if (this.playing) this.#advance(Math.min(passed, LONGEST_FRAME));
    else if (this.#isAtEnd) this.time += passed;

    const hasCaughtUp = this.panel.runUntil(this.#isAtEnd ? Infinity : this.time);
    const moment = this.#isAtEnd ? Math.max(this.time, this.panel.now) + LIT : this.time;
    const change = this.#isAtEnd && !prefersStillness() ? this.panel.nextChange(moment) : undefined;
    const isMoving = this.#paint(
      this.playing || change !== undefined ? moment : undefined,
      isJump ? Infinity : Math.min(passed, LONGEST_FRAME),
    );
    if (!hasCaughtUp || (this.#isVisible && (this.playing || isMoving))) {
      const request = requestAnimationFrame(() => this.#tick());
      this.#cancel = () => cancelAnimationFrame(request);
    } else if (this.#isVisible && change !== undefined) {
      const timer = setTimeout(() => this.#tick(), 1000 * (change - moment) + 1);
      this.#cancel = () => clearTimeout(timer);
    } else if (!this.#isVisible) {
      this.panel.release();
      this.#isFitted = false;
    }
    // Last, because a listener may remove the element.
    if (wasPlaying) this.#owner.moved(!this.playing);
  }

  #advance(seconds: number) {
    this.time += seconds;
    if (!this.#owner.loops()) this.playing = this.time < this.duration;
    else if (this.time >= Math.max(this.duration, SHORTEST_LOOP)) {
      this.time = 0;
      this.panel.rewind();
    }
  }

  #paint(moment: number | undefined, elapsed: number) {
    const { canvas } = this.#owner;
    const [context, wasFitted] = [canvas.getContext("2d"), this.#isFitted];
    const width = Math.min(WIDEST, OVERSAMPLING * devicePixelRatio * (canvas.clientWidth || 480));
    if (!wasFitted) this.panel.fit(canvas, width, this.#owner.isGlassOnly());
    this.#isFitted = true;
    return context !== null && this.panel.paint(context, moment, wasFitted ? elapsed : Infinity);
  }
}
