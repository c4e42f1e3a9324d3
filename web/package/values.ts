// What the API and the element take and give.

/** One byte, or several. */
export type Bytes = number | Iterable<number>;

export interface Dots {
  width: number;
  height: number;
  /** Row by row, from 0 for off to 15 for on. */
  levels: Uint8Array;
}

export interface Finding {
  /** A name that never changes, such as `display-off`; for a script that cannot be read, `syntax` or `limit`. */
  code: string;
  severity: "error" | "warning" | "note";
  message: string;
  /** What to do about it; it may be empty. */
  help: string;
  /** Counted from 1. */
  line: number;
  column: number;
}

export type Half = 1 | 2 | "both" | "none";

export function select(panel: { select(halves: number): boolean }, which: Half) {
  const halves = ["none", 1, 2, "both"].indexOf(which);
  if (halves < 0) throw new RangeError('expected 1, 2, "both" or "none"');
  if (!panel.select(halves)) throw new Error("this module has only one chip");
}

export function checked(bytes: Bytes) {
  if (bytes instanceof Uint8Array) return bytes;
  const values: unknown[] = typeof bytes === "object" && bytes ? [...bytes] : [bytes];
  const wrong = values.findIndex((value) => typeof value !== "number" || value !== (value & 0xff));
  if (wrong >= 0) throw new RangeError(`expected a byte from 0 to 255, found ${JSON.stringify(values[wrong])}`);
  return Uint8Array.from(values as number[]);
}

export const rowsOf = (panel: { text(): string }) => panel.text().split("\n").slice(0, -1);

export function dotsOf(panel: { width: number; levels(): Uint8Array }): Dots {
  const levels = panel.levels();
  return { width: panel.width, height: levels.length / panel.width, levels };
}
