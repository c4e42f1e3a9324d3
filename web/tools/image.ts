// Turning a picture into `image` statements, with the real module as its preview.

import { imageStatements, loaderOf, Screen } from "../core.ts";
import { button, element, openDialog } from "../dom.ts";
import { notify } from "../notices.ts";
import type { Loaded } from "../runner.ts";

async function read(file: File) {
  const image = element("img", { src: URL.createObjectURL(file) });
  try {
    await image.decode();
    return image.naturalWidth > 0 && image.naturalHeight > 0 ? image : undefined;
  } catch {
    return undefined;
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

function resample(image: HTMLImageElement, width: number, height: number) {
  const canvas = new OffscreenCanvas(Math.max(1, Math.round(width)), Math.max(1, Math.round(height)));
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser gives no 2D canvas");
  // Enlarged pixel art should keep its edges.
  Object.assign(context, { imageSmoothingEnabled: width < image.naturalWidth, imageSmoothingQuality: "high" });
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return context.getImageData(0, 0, canvas.width, canvas.height);
}

function preview(screen: Screen, text: string, part: string) {
  const loader = loaderOf(text, part);
  let session = loader.advance();
  while (!session) session = loader.advance();
  screen.style(session, {
    glassOnly: true,
    backlight: true,
    maxWidth: 540 * devicePixelRatio,
    maxHeight: 300 * devicePixelRatio,
  });
  screen.paint(session);
  session.free();
  loader.free();
}

export async function openImageImport(file: File, { module, summary }: Loaded, insert: (statements: string) => void) {
  if (module.cell)
    return void notify("Images are for graphic modules. Choose one, and open the image again.", { problem: true });
  const image = await read(file);
  if (!image) return void notify(`${file.name} is not an image that this browser can read.`, { problem: true });

  const { naturalWidth: width, naturalHeight: height } = image;
  const fits = width <= module.width && height <= module.height;
  const sizing = element(
    "select",
    {},
    element("option", {}, "Fit the glass"),
    fits && element("option", { selected: true }, "A dot for each pixel"),
  );
  const scale = element("input", { type: "range", min: "10", max: "100", value: "100" });
  const threshold = element("input", { type: "range", min: "1", max: "254", value: "128" });
  const [dither, invert] = [
    element("input", { type: "checkbox", checked: !fits }),
    element("input", { type: "checkbox" }),
  ];
  const canvas = element("canvas", { role: "img", ariaLabel: "Preview" });
  const screen = new Screen(canvas);

  const statements = () => {
    const factor =
      (scale.valueAsNumber / 100) * Math.min(module.width / width, (module.height * module.dotAspect) / height);
    const pixels =
      sizing.selectedIndex === 1
        ? resample(image, width, height)
        : resample(image, width * factor, (height * factor) / module.dotAspect);
    return imageStatements(module.id, pixels, threshold.valueAsNumber, dither.checked, invert.checked);
  };
  const refresh = () => {
    scale.disabled = sizing.selectedIndex === 1;
    preview(screen, statements(), summary.part);
    canvas.style.width = `${canvas.width / devicePixelRatio}px`;
  };
  const settings = element(
    "div",
    { className: "settings", oninput: refresh },
    element("label", {}, "Size ", sizing),
    element("label", {}, "Scale ", scale),
    element("label", {}, "Threshold ", threshold),
    element("label", {}, dither, " Dither"),
    element("label", {}, invert, " Invert"),
  );
  refresh();
  const accept = () => {
    dialog.close();
    insert(statements());
  };
  const dialog = openDialog(
    "Import an image",
    [element("div", { className: "image-import" }, canvas, settings)],
    [button("Insert", accept, { className: "primary" })],
  );
  dialog.addEventListener("close", () => screen.free());
}
