// Records what this checkout's host and sketch say to each other: node checks/released/record/serial.js VERSION

import { constants, copyFileSync } from "node:fs";
import { compileSketch, SKETCH } from "../../../scripts/toolchain/arduino.js";
import { fixture, record } from "../tests/recorded.js";
import { dotsOf, fromHex, openBoard, openHost, toHex } from "../tests/serial.js";

const CHARACTERS = 'print "Hi"\nread status\nwait 30ms\nprint "!"';
const LCD = "noise off\ncmd C8 AF\ndata 01 03 07 0F";
const OLED = "noise off\nclock 400kHz\ncmd A0 C3 AF\ndata 12 34 EF";
const PLAIN = `module wh1602b\n${CHARACTERS}`;

/**
 * A frame that the host would never send: CRC-16/CCITT-FALSE, then COBS for a short message.
 * @param {number[]} message
 */
function frameOf(message) {
  let checksum = 0xffff;
  for (const byte of message) {
    checksum ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) checksum = ((checksum << 1) ^ (checksum & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  const blocks = String.fromCharCode(...message, checksum >> 8, checksum & 0xff).split("\0");
  return toHex([...blocks.flatMap((block) => [block.length + 1, ...Buffer.from(block, "latin1")]), 0]);
}

/** @param {string} frame */
function withWrongBit(frame) {
  return toHex(fromHex(frame).map((byte, index) => (index === 1 ? byte ^ 0x10 : byte)));
}

/**
 * `mishap` befalls the host's second frame, which is its first batch. `inNibbles` marks the buses
 * on which the host is free to choose another wait between the halves of a byte.
 * @type {Record<string, import("../tests/serial.js").Setting & { inNibbles?: boolean, mishap?: (frame: string) => object }>}
 */
const CONVERSATIONS = {
  "6800-8": { script: PLAIN, readsBack: true },
  "6800-4": { script: `module wh1602b\nbus 6800-4\n${CHARACTERS}`, readsBack: true, inNibbles: true },
  pcf8574: { script: `module wh1602b\nbus pcf8574\n${CHARACTERS}`, inNibbles: true },
  "two chips": { script: "module wdg0151\nnoise off\ncmd 3F\nchip 1\ndata 01\nchip 2\ndata 03 02\nread status" },
  "8080-8": { script: `module wo240128a\nbus 8080-8\n${LCD}\ncmd 02 10\nread data 2\ndata FF` },
  spi4: { script: `module wo240128a\nbus spi4\nclock 2MHz\n${LCD}` },
  spi3: { script: `module wo240128a\nbus spi3\n${LCD}` },
  i2c: { script: `module rex025664a\nbus i2c\n${OLED}` },
  "damaged frame": { script: PLAIN, mishap: (frame) => ({ arrives: withWrongBit(frame) }) },
  "bad operation": { script: PLAIN, mishap: () => ({ arrives: frameOf([0x02, 0x00, 0x7f]) }) },
  "restarted board": { script: PLAIN, mishap: () => ({ boardRestartsFirst: true }) },
  "no acknowledge": {
    script: `module rex025664a\nbus i2c address=3C\n${OLED}`,
    module: "module rex025664a\nbus i2c address=3D",
  },
  "stuck I2C": { script: `module rex025664a\nbus i2c\n${OLED}`, i2cIsStuck: true },
};

const release = process.argv[2];
if (!release) throw new Error("Give the release's version.");
const flash = compileSketch();
const conversations = {};
for (const [name, { mishap, ...setting }] of Object.entries(CONVERSATIONS)) {
  const host = await openHost(flash, setting);
  const board = await openBoard(flash, setting);
  const frames = [];
  for (let frame = host.speak(); frame; frame = host.speak()) {
    const exchange = { host: frame, ...(frames.length === 1 ? mishap?.(frame) : {}) };
    if (exchange.boardRestartsFirst) board.restart();
    exchange.board = board.answer(exchange.arrives ?? frame);
    host.hear(exchange.board);
    frames.push(exchange);
  }
  conversations[name] = { ...setting, outcome: host.conclude().outcome, dots: dotsOf(board.module), frames };
}
record(`${release}/serial/conversations.json`, conversations);
copyFileSync(SKETCH, fixture(`${release}/serial/dotglass_bridge.ino`), constants.COPYFILE_EXCL);
