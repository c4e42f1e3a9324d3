// A script as an element, an iframe and Markdown. All of the user's text is escaped for its place.

export interface Embedding {
  script: string;
  /** The script as a link's fragment. */
  fragment: string;
  /** The folder that the playground is served from. */
  base: URL;
  switches: string[];
  image: { file: string; description: string; width: number; height: number };
}

const WIDTH = 480;
/** The room that these take under the picture, in pixels. */
const EXTRA_HEIGHTS: Record<string, number> = { controls: 40, editable: 280 };

/** Braces too, which the templates of many site generators would act on. */
const html = (text: string) => text.replace(/[&<>{}]/g, (character) => `&#${character.charCodeAt(0)};`);
const attribute = (text: string) => html(text).replaceAll('"', "&#34;");
const markdown = (text: string) => text.replace(/[\\`*_[\]<>&!~|${}]/g, "\\$&");
const destination = (url: string) =>
  url.replace(/[()\s<>]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);

export function snippets({ script, fragment, base, switches, image }: Embedding) {
  const height = Math.round((WIDTH * image.height) / image.width);
  const [file, description] = [encodeURIComponent(image.file), image.description.replace(/\s+/g, " ")];
  // In Markdown a blank line would end the block of HTML.
  const inline = html(script.trim()).replace(/\n(?=\s*\n)/g, "&#10;");
  const frame = new URL(`frame.html?${switches.join("&")}${fragment}`, base).href;
  const frameHeight = switches.reduce((sum, name) => sum + (EXTRA_HEIGHTS[name] ?? 0), height + 2);
  return {
    Element: `<script type="module" src="${attribute(new URL("embed.js", base).href)}"></script>
<dotglass-display ${[...switches, `style="display: block; max-width: ${WIDTH}px"`].join(" ")}>
<img src="${attribute(file)}" alt="${attribute(description)}" width="${WIDTH}" height="${height}" style="display: block; width: 100%; height: auto">
<template>
${inline}
</template>
</dotglass-display>`,
    Iframe: `<iframe src="${attribute(frame)}" title="${attribute(description)}" width="${WIDTH}" height="${frameHeight}" loading="lazy" style="border: 0; max-width: 100%"></iframe>`,
    Markdown: `[![${markdown(description)}](${destination(file)})](${destination(new URL(fragment, base).href)})`,
  };
}
