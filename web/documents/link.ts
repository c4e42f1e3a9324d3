// A script in a URL's fragment: `v1.`, then the base64url of its UTF-8 under zlib, whose checksum
// shows up a link that was cut or changed.

const VERSION = 1;
const FORMAT = /^#?v(\d+)\.(.*)$/s;

export const isLink = (fragment: string) => FORMAT.test(fragment);

export async function toFragment(text: string) {
  const packed = await new Response(
    new Blob([text]).stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `#v${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Throws an error that names the cause. */
export async function fromFragment(fragment: string, mostBytes: number) {
  const [, version, payload = ""] = FORMAT.exec(fragment) ?? [];
  if (Number(version) !== VERSION) throw new Error(`it is in format ${version}, and needs a newer dotglass`);
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > mostBytes) controller.error(new RangeError());
      else controller.enqueue(chunk);
    },
  });
  try {
    // Mail and chat programs wrap links, and take in the punctuation after them.
    const base64 = payload
      .replace(/%0[AD]|%20|\s|[).,;>]+$/gi, "")
      .replaceAll("-", "+")
      .replaceAll("_", "/");
    const packed = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    return await new Response(
      new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded),
    ).text();
  } catch {
    throw new Error(
      size > mostBytes
        ? "its script is larger than the limit of 64 MiB"
        : "it is cut short or damaged. Ask for the whole link again",
    );
  }
}
