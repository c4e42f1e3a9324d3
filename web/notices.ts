import { button, element, find } from "./dom.ts";

const SHOWN_MILLISECONDS = 8000;

interface NoticeOptions {
  /** A problem stays until it is dismissed. */
  problem?: boolean;
  action?: [label: string, act: () => void];
}

/** Tells the user something. The same text is never shown twice at once. */
export function notify(text: string, { problem = false, action }: NoticeOptions = {}) {
  const area = find("div", "notices");
  for (const old of area.children) if (old.firstChild?.textContent === text) old.remove();
  const dismissing = (act?: () => void) => () => {
    notice.remove();
    act?.();
  };
  const notice: HTMLElement = element(
    "div",
    { className: problem ? "notice problem" : "notice" },
    element("span", {}, text),
    action && button(action[0], dismissing(action[1])),
    button("×", dismissing(), { className: "icon", ariaLabel: "Dismiss" }),
  );
  area.append(notice);
  if (!problem && !action) setTimeout(dismissing(), SHOWN_MILLISECONDS);
  return notice;
}
