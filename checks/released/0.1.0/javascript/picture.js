/**
 * The size, and the top left corner as text: `.` for off, `#` for on and a hex digit for a grey.
 * @param {import("dotglass").Dots} dots
 */
export function corner({ width, height, levels }, columns = 12, rows = 3) {
  /** @type {{ width: number, height: number, levels: Uint8Array }} */
  const typed = { width, height, levels };
  const lines = [`${width} x ${height}, ${typed.levels.length} in a ${levels.constructor.name}`];
  for (let y = 0; y < rows; y++) {
    const row = levels.subarray(y * width, y * width + columns);
    lines.push(Array.from(row, (level) => ".123456789ABCDE#"[level]).join(""));
  }
  return lines;
}
