// What buses.test.js does, through the page's own panel and wiring table, once for each kind of bus.

import assert from "node:assert/strict";
import { test } from "node:test";
import { press, write } from "../page.js";
import { openWithBoard, socket } from "./board.js";
import { HOOKUPS, pictureOf } from "./catalogue.js";

/** The first letters of a bus's name: 6800, 8080, spi, i2c or pcf8574. */
const kindOf = ({ bus }) => bus.slice(0, 3);
const oneOfEachKind = HOOKUPS.filter((hookup) => hookup === HOOKUPS.find((other) => kindOf(other) === kindOf(hookup)));

for (const { name, canRead, ramBytes, first, second } of oneOfEachKind) {
  test(`from the panel, ${name} shows the page's picture, and follows an edit`, async () => {
    assert.notDeepEqual(pictureOf(socket, first), pictureOf(socket, second));
    const board = await openWithBoard(first);
    await board.connect();
    await board.page.getByLabel("Mirror live").check();
    await board.shows(first);
    const check = board.page.getByRole("button", { name: "Check against the glass" });
    assert.equal(await check.isEnabled(), canRead);
    if (canRead) {
      await press(board.page, "Check against the glass");
      const words = `All ${ramBytes.toLocaleString("en")} bytes read back as the emulator has them`;
      await board.page.getByText(words).waitFor({ timeout: 90_000 });
      await board.shows(first);
    }
    await write(board.page, second);
    await board.shows(second);
  });
}
