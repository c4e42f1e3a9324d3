// Moves bytes between a port and Rust's end of the protocol.

import type { Link, LinkStatus } from "../core.ts";
import { Port } from "./port.ts";

const POLL_MILLISECONDS = 30;

interface Listeners {
  changed(status: LinkStatus): void;
  /** The port is closed by then. There is no cause if that was asked for. */
  ended(cause?: string): void;
}

export class Connection {
  readonly #port: Port;
  readonly #listeners: Listeners;
  #link: Link | undefined;
  #timer: number | undefined;

  constructor(port: Awaited<ReturnType<typeof Port.choose>>, link: Link, listeners: Listeners) {
    this.#link = link;
    this.#listeners = listeners;
    this.#port = new Port(
      port,
      (bytes) => this.use((link) => link.receive(bytes, performance.now())),
      (cause) => this.close(cause),
    );
  }

  /** Does something with the link, and sends whatever comes of it. */
  use(act?: (link: Link) => void) {
    const link = this.#link;
    if (!link) return;
    act?.(link);
    const bytes = link.poll(performance.now());
    if (bytes.length > 0) this.#port.write(bytes);
    const status = link.status();
    clearTimeout(this.#timer);
    if (status.fault) return void this.close(status.fault);
    if (status.state !== "idle") this.#timer = window.setTimeout(() => this.use(), POLL_MILLISECONDS);
    this.#listeners.changed(status);
  }

  async close(cause?: string) {
    if (!this.#link) return;
    clearTimeout(this.#timer);
    this.#link.free();
    this.#link = undefined;
    await this.#port.close();
    this.#listeners.ended(cause);
  }
}
