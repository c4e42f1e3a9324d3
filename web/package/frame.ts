// The page of an iframe: the script is in the fragment, and the element's switches are in the query.

import { fromFragment } from "../documents/link.ts";
import { causeOf } from "../format.ts";

const SWITCHES = ["glass-only", "autoplay", "loop", "controls", "editable"];
const MOST_BYTES = 64 << 20;

document.body.style.margin = "0";
addEventListener("hashchange", () => location.reload());
try {
  const script = await fromFragment(location.hash, MOST_BYTES);
  const [display, query] = [document.createElement("dotglass-display"), new URLSearchParams(location.search)];
  for (const name of SWITCHES) display.toggleAttribute(name, query.has(name));
  display.script = script;
  document.body.append(display);
} catch (error) {
  document.body.textContent = `This display cannot be shown: ${location.hash ? causeOf(error) : "its address has no script"}.`;
}
