// Every transfer. Only the rows in view exist, and they are replayed when they are needed.

import type { LogRow } from "../core.ts";
import { element } from "../dom.ts";
import { duration, grouped } from "../format.ts";
import type { PanelBuilder } from "./panel.ts";

const ROW_HEIGHT = 24;
/** Browsers cap an element's height, so a longer log scrolls in proportion. */
const TALLEST = 4_000_000;

export const logPanel: PanelBuilder = (first, { player }) => {
  let loaded = first;
  let top = 0;
  let scrolledTo = 0;
  const rows = element("div", { className: "rows" });
  const spacer = element("div", {}, rows);
  const content = element(
    "div",
    { className: "log", role: "group", ariaLabel: "Transfers: the arrow keys step through them", tabIndex: 0 },
    spacer,
  );

  const fitting = () => Math.max(1, Math.floor(content.clientHeight / ROW_HEIGHT));
  const lastTop = () => Math.max(0, loaded.summary.transfers - fitting());
  const travel = () => content.scrollHeight - content.clientHeight;
  const line = ({ position, time, action, meaning }: LogRow) =>
    element(
      "div",
      {
        className: "row",
        ariaCurrent: position === player.position ? "step" : null,
        onclick: () => player.seek(position),
      },
      element("span", {}, grouped(position)),
      element("span", {}, duration(time)),
      element("code", {}, action),
      element("span", { title: meaning }, meaning),
    );
  const draw = () => rows.replaceChildren(...loaded.session.log(top + 1, fitting()).map(line));

  content.onscroll = () => {
    if (content.scrollTop === scrolledTo) return;
    scrolledTo = content.scrollTop;
    top = Math.round((content.scrollTop / Math.max(1, travel())) * lastTop());
    draw();
  };
  content.onkeydown = (event) => {
    const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -fitting(), PageDown: fitting() }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    player.seek(player.position + step);
  };
  return {
    content,
    update(now) {
      loaded = now;
      spacer.style.height = `${Math.min(TALLEST, loaded.summary.transfers * ROW_HEIGHT)}px`;
      top = Math.max(0, player.position - fitting(), Math.min(top, player.position - 1, lastTop()));
      content.scrollTop = (top / Math.max(1, lastTop())) * travel();
      scrolledTo = content.scrollTop;
      draw();
    },
  };
};
