// The Hardware panel. Nothing reaches the module but by one of its controls.

import { baudRate, Link, type LinkStatus, type WiringHelp } from "../core.ts";
import type { Desk } from "../documents/desk.ts";
import { button, element, row, table } from "../dom.ts";
import { causeOf, counted, hex } from "../format.ts";
import type { Panel } from "../inspector/panel.ts";
import { notify } from "../notices.ts";
import type { Player } from "../player.ts";
import type { Runner } from "../runner.ts";
import { Connection } from "./connection.ts";
import { lackOfSerial, Port } from "./port.ts";
import { WiringView } from "./wiring.ts";

const MOST_DIFFERENCES = 100;

function report({ compared, hint, differences }: NonNullable<LinkStatus["comparison"]>) {
  if (differences.length === 0)
    return [element("p", {}, `All ${counted(compared, "byte")} read back as the emulator has them.`)];
  const rows = differences
    .slice(0, MOST_DIFFERENCES)
    .map(([place, emulated, real]) => row(place, hex(emulated), hex(real)));
  const summary = `Differences: ${differences.length} of ${counted(compared, "byte")}. ${hint ?? ""}`;
  return [element("p", { className: "fault" }, summary), table(["RAM", "Emulator", "Module"], rows)];
}

export class Hardware implements Panel {
  readonly #runner: Runner;
  readonly #wiring = new WiringView();
  readonly #toggle = button("Connect", () => (this.#connection ? this.#connection.close() : this.#connect()), {
    className: "primary",
  });
  readonly #live = element("input", { type: "checkbox", onchange: () => this.#mirror() });
  readonly #send = button("Send once", () => this.#start("play"));
  readonly #compare = button("Check against the glass", () => this.#start("compare"));
  readonly #cancel = button("Cancel", () => this.#stop());
  readonly #progress = element("progress", { ariaLabel: "Sending" });
  readonly #message = element("p", { role: "status" });
  readonly #report = element("div", { className: "comparison" });
  #connection: Connection | undefined;
  /** What the board was wired for when it was connected. */
  #wired: WiringHelp | undefined;
  #status: LinkStatus | undefined;
  #fault: string | undefined;
  #isOpening = false;

  readonly content = element(
    "div",
    { className: "hardware" },
    this.#wiring.choices,
    element(
      "div",
      { className: "settings" },
      this.#toggle,
      element("label", {}, this.#live, " Mirror live"),
      this.#send,
      this.#compare,
      this.#progress,
      this.#cancel,
    ),
    this.#message,
    this.#report,
    this.#wiring.table,
  );

  constructor(runner: Runner, player: Player, desk: Desk) {
    this.#runner = runner;
    this.#wiring.choices.onchange = () => this.update();
    player.moved.listen(() => this.#mirror());
    desk.opening.listen((source) => {
      if (source.kind !== "borrowed" || source.key || !this.#live.checked) return;
      this.#stop();
      notify("Mirroring is off, because this script came from a link. Read it before you send it.");
    });
  }

  get #matches() {
    const session = this.#runner.current?.session;
    return session !== undefined && session.wiringKey() === this.#wired?.key;
  }

  update() {
    const [session, state] = [this.#runner.current?.session, this.#status?.state];
    if (session) this.#wiring.show(this.#wired ?? this.#wiring.help(session));
    const isReady = (state === "idle" || state === "sending") && this.#matches;
    this.#wiring.choices.disabled = this.#isOpening || this.#connection !== undefined;
    this.#toggle.textContent = this.#connection ? "Disconnect" : "Connect";
    this.#toggle.disabled =
      this.#isOpening || (!this.#connection && (this.#wiring.isUnsafe || lackOfSerial() !== undefined));
    this.#send.disabled = !isReady;
    this.#live.disabled = !isReady && !this.#live.checked;
    this.#compare.disabled = !isReady || !this.#wired?.canRead;
    this.#compare.title = this.#wired && !this.#wired.canRead ? "This wiring cannot read" : "";
    this.#progress.hidden = this.#cancel.hidden = state !== "sending";
    this.#progress.value = this.#status?.progress ?? 0;
    const text = this.#describe();
    // It is a live region, which would be read out at every change.
    if (this.#message.textContent !== text) this.#message.textContent = text;
    this.#message.className = this.#fault || lackOfSerial() ? "fault" : "";
    this.content.dataset.state = state ?? "closed";
  }

  #describe() {
    const status = this.#status;
    if (!status) return this.#fault ?? lackOfSerial() ?? "Upload the sketch, wire the module as below, and connect.";
    if (status.state === "greeting") return "Waiting for the board to start…";
    if (!this.#matches)
      return `Nothing is sent: the board is wired for the ${this.#wired?.key}, and this script is not for that.`;
    const leftOut = status.readsLeftOut > 0 ? " The script's reads are left out, as the wiring has none." : "";
    return `Connected.${leftOut}${status.retries > 0 ? " Some frames were damaged or lost, and sent again." : ""}`;
  }

  async #connect() {
    this.#isOpening = true;
    this.#fault = undefined;
    this.update();
    const consented = this.#runner.current?.session.wiringKey();
    try {
      const port = await Port.choose(baudRate());
      const session = this.#runner.current?.session;
      this.#wired = session && this.#wiring.help(session);
      if (!session || this.#wired?.key !== consented) {
        await port.close();
        throw new Error("The module or bus changed meanwhile. Check the wiring, and connect again.");
      }
      const link = new Link(session, ...this.#wiring.settings, performance.now());
      this.#connection = new Connection(port, link, {
        changed: (status) => this.#changed(status),
        ended: (cause) => this.#ended(cause),
      });
    } catch (error) {
      this.#ended(causeOf(error));
    }
    this.#isOpening = false;
    this.#connection?.use();
    this.update();
  }

  #changed(status: LinkStatus) {
    const isSame = status.state === this.#status?.state && status.state === "sending" && !status.comparison;
    this.#status = status;
    if (status.comparison) this.#report.replaceChildren(...report(status.comparison));
    if (isSame) this.#progress.value = status.progress;
    else this.update();
  }

  #ended(cause?: string) {
    this.#connection = this.#status = this.#wired = undefined;
    this.#fault = cause;
    this.#live.checked = false;
    this.update();
    if (cause && !this.content.checkVisibility()) notify(cause, { problem: true });
  }

  #start(job: "show" | "play" | "compare") {
    const session = this.#runner.fresh?.session;
    if (!session || !this.#matches) return;
    this.#report.replaceChildren();
    this.#connection?.use((link) => link[job](session));
  }

  #mirror() {
    if (this.#live.checked) this.#start("show");
  }

  #stop() {
    this.#live.checked = false;
    this.#connection?.use((link) => link.cancel());
  }
}
