/** Closes the header's menus as a menu bar would. */
export function setUpMenus() {
  for (const menu of document.querySelectorAll<HTMLDetailsElement>("details.menu")) {
    const summary = menu.querySelector("summary");
    // Before the click is acted on, so that a dialog gives the focus back to something visible.
    const close = ({ target }: Event) => {
      if (!menu.open || target === summary) return;
      menu.open = false;
      if (menu.contains(target as Node)) summary?.focus();
    };
    addEventListener("click", close, { capture: true });
    addEventListener("focusin", (event) => !menu.contains(event.target as Node) && close(event));
    menu.onkeydown = ({ key }) => {
      if (key !== "Escape") return;
      menu.open = false;
      summary?.focus();
    };
  }
}
