// The choice of board, what could damage it or the module, and the table of wires.

import sketchUrl from "../../firmware/dotglass_bridge/dotglass_bridge.ino?url";
import { boards, type Session, type WiringHelp } from "../core.ts";
import { choice, element, row, table } from "../dom.ts";

const labelled = (input: HTMLElement, text: string) => element("label", {}, input, ` ${text}`);

export class WiringView {
  readonly #board = choice(boards());
  readonly #reads = element("input", { type: "checkbox", checked: true });
  readonly #shifted = element("input", { type: "checkbox" });
  readonly #hazards = element("div", { className: "hazards" });
  readonly #wires = element("div");
  readonly #readsLabel = labelled(this.#reads, "Wire it for reading");
  readonly #shiftedLabel = labelled(this.#shifted, "The signals go through level shifters");
  #shown = "";

  readonly choices = element(
    "fieldset",
    { ariaLabel: "Board" },
    element(
      "div",
      { className: "settings" },
      element("label", {}, "Board ", this.#board),
      this.#readsLabel,
      element("a", { href: sketchUrl, download: "dotglass_bridge.ino" }, "Save the sketch"),
    ),
    this.#hazards,
    this.#shiftedLabel,
  );
  readonly table = element(
    "div",
    {},
    this.#wires,
    element(
      "p",
      { className: "aside" },
      "From the datasheets. The bridge is tested on a simulated Uno, and on no physical board.",
    ),
  );

  get settings(): [board: number, reads: boolean] {
    return [this.#board.selectedIndex, this.#reads.checked];
  }

  /** Whether the user has yet to say that they have guarded against damage. */
  get isUnsafe() {
    return !this.#shiftedLabel.hidden && !this.#shifted.checked;
  }

  help(session: Session): WiringHelp {
    return session.wiring(...this.settings);
  }

  show({ key, hazards, wires, mayRead }: WiringHelp) {
    const shown = JSON.stringify([key, wires]);
    if (shown === this.#shown) return;
    this.#shown = shown;
    this.#shifted.checked = false;
    this.#shiftedLabel.hidden = !hazards.some(([doesDamage]) => doesDamage);
    this.#readsLabel.hidden = !mayRead;
    this.#hazards.replaceChildren(
      ...hazards.map(([doesDamage, text]) => element("p", { className: doesDamage ? "fault" : "" }, text)),
    );
    this.#wires.replaceChildren(
      table(
        [key, "Goes to"],
        wires.map((wire) => row(...wire)),
      ),
    );
  }
}
