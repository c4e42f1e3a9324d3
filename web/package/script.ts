// Where an element's script comes from, and the link that opens it in the playground.

import { toFragment } from "../documents/link.ts";

const headerLine = (keyword: string) => new RegExp(`^[ \\t]*${keyword}[ \\t]+(\\S+).*\\n?`, "im");

export const moduleIn = (script: string) => headerLine("module").exec(script)?.[1];

/** The element's own text, or its template's, without the indentation of the page's source. */
export function inlineScript(host: HTMLElement) {
  const nodes = [...(host.querySelector("template")?.content ?? host).childNodes];
  const isCode = (node: Node) => node instanceof Text || /^(PRE|CODE)$/.test(node.nodeName);
  const text = nodes
    .map((node) => (isCode(node) ? node.textContent : ""))
    .join("")
    .replace(/^\s*\n|\s+$/g, "");
  return text.replace(new RegExp(`^${/^[ \t]*/.exec(text)}`, "gm"), "");
}

export async function fetchScript(url: string) {
  const response = await fetch(url).catch(() => undefined);
  if (!response?.ok) throw new Error(`${url} could not be loaded${response ? `: HTTP ${response.status}` : ""}`);
  return response.text();
}

/** The playground stands beside embed.js, unless a bundler has moved that. */
export async function playgroundLink(given: string | null, script: string, overrides: { module: string; bus: string }) {
  const own = import.meta.url.replace(/\/embed\.js(\?.*)?$/, "/index.html");
  const base = given ?? (own === import.meta.url ? "" : own);
  if (!base || !URL.canParse(base, document.baseURI)) return "";
  let text = script;
  for (const keyword of ["bus", "module"] as const) {
    if (overrides[keyword]) text = `${keyword} ${overrides[keyword]}\n${text.replace(headerLine(keyword), "")}`;
  }
  const url = new URL(await toFragment(text), new URL(base, document.baseURI));
  return /^https?:/.test(url.protocol) ? url.href : "";
}
