// Today's host and sketch keep to the serial protocol of each release: see checks/released.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fixture, RELEASES, recorded } from "../../../checks/released/tests/recorded.js";
import { dotsOf, openBoard, openHost } from "../../../checks/released/tests/serial.js";
import { openRig } from "../../../scripts/bridge/rig.js";
import { compileSketch } from "../../../scripts/toolchain/arduino.js";

const flash = compileSketch();

async function replayToHost(conversation) {
  const host = await openHost(flash, conversation);
  for (const [index, frame] of conversation.frames.entries()) {
    assert.equal(host.speak(), frame.host, `the host's frame ${index} differs`);
    host.hear(frame.board);
  }
  assert.equal(host.speak(), null);
  return host.conclude();
}

for (const release of RELEASES) {
  const conversations = recorded(`${release}/serial/conversations.json`);

  for (const [name, conversation] of Object.entries(conversations)) {
    test(`today's sketch answers the host of ${release} as recorded: ${name}`, async () => {
      const board = await openBoard(flash, conversation);
      for (const frame of conversation.frames) {
        if (frame.boardRestartsFirst) board.restart();
        assert.equal(board.answer(frame.arrives ?? frame.host), frame.board);
      }
      assert.equal(dotsOf(board.module), conversation.dots);
    });

    if (conversation.inNibbles) continue;
    test(`today's host speaks and understands the frames of ${release}: ${name}`, async () => {
      const { outcome } = await replayToHost(conversation);
      assert.deepEqual(outcome, conversation.outcome);
    });
  }

  test(`today's host tells the faults of ${release} apart, and names the address that answers`, async () => {
    const faults = new Map();
    for (const [name, conversation] of Object.entries(conversations)) {
      if (conversation.outcome.state === "failed") faults.set(name, (await replayToHost(conversation)).fault);
    }
    assert.equal(new Set(faults.values()).size, faults.size, [...faults.values()].join("\n"));
    assert.match(faults.get("no acknowledge"), /\b3D\b/);
  });

  // The wait between two nibbles is the host's choice, and it is in the frames. So on these buses
  // the frames may differ, and what counts is that the release's own sketch takes them.
  test(`today's host drives the sketch of ${release} in nibbles`, async () => {
    const sketch = readFileSync(fixture(`${release}/serial/dotglass_bridge.ino`), "utf8");
    const released = compileSketch(`released-${release}`, sketch);
    for (const { script, dots } of Object.values(conversations).filter(({ inNibbles }) => inNibbles)) {
      const { link, session, module, settle } = await openRig(released, script);
      link.compare(session);
      assert.deepEqual(settle().comparison.differences, []);
      assert.equal(dotsOf(module), dots);
    }
  });
}
