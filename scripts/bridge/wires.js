// The wires from an Uno's pins to an emulated module, as the page's table has them.

const BITS = { rs: 8, rw: 9, e: 10, cs: 11, cs2: 12, reset: 13, clock: 14, data: 15 };
/** @type {Record<string, number>} */
const LINES = {
  RS: BITS.rs,
  "D/I": BITS.rs,
  CD: BITS.rs,
  "D/C": BITS.rs,
  "R/W": BITS.rw,
  WR0: BITS.rw,
  E: BITS.e,
  RD: BITS.e,
  WR1: BITS.e,
  CS: BITS.cs,
  CS1: BITS.cs,
  CS2: BITS.cs2,
  RST: BITS.reset,
  RES: BITS.reset,
};
const [SCK, MOSI, SDA, SCL] = [13, 11, 18, 19];

/**
 * @typedef {object} Module
 * @property {() => number} levels
 * @property {(time: number, levels: number) => void} drive
 * @property {(time: number, bit: number) => boolean} sample
 */

export class Wires {
  /** Each of the Uno's pins that is wired, with its line. @type {Map<number, number>} */
  lines = new Map();
  /** Lines that are shorted to ground. */
  shorted = 0;

  /**
   * @param {Module} module
   * @param {[string, string][]} table the module's pins, and what each goes to
   */
  constructor(module, table) {
    this.module = module;
    this.levels = module.levels();
    for (const [from, to] of table) {
      const [name, [, bank, number] = []] = [from.split(" ")[1] ?? "", /^([DA])(\d+)\b/.exec(to) ?? []];
      const pin = Number(number) + (bank === "A" ? 14 : 0);
      const serial = [SCK, SCL].includes(pin) ? BITS.clock : [MOSI, SDA].includes(pin) ? BITS.data : undefined;
      if (bank) this.lines.set(pin, serial ?? LINES[name] ?? Number(name.replace(/^DB?/, "")));
    }
  }

  /** @type {(time: number, pin: number, high: boolean) => void} */
  set(time, pin, high) {
    const bit = this.lines.get(pin);
    if (bit === undefined) return;
    const levels = ((this.levels & ~(1 << bit)) | (Number(high) << bit)) & ~this.shorted;
    if (levels !== this.levels) this.module.drive(time, levels);
    this.levels = levels;
  }

  /** @type {(time: number, pin: number) => boolean} */
  get(time, pin) {
    const bit = this.lines.get(pin);
    return bit === undefined || this.module.sample(time, bit);
  }

  /** One byte in SPI mode 0. @type {(time: number, byte: number, period: number) => void} */
  shift(time, byte, period) {
    for (let bit = 0; bit < 8; bit++) {
      this.set(time + bit * period, MOSI, ((byte << bit) & 0x80) !== 0);
      this.set(time + (bit + 0.5) * period, SCK, true);
      this.set(time + (bit + 1) * period, SCK, false);
    }
  }

  /** An I2C start or stop, which takes one period. @type {(time: number, isStop: boolean, period: number) => void} */
  frame(time, isStop, period) {
    this.set(time + 0.2 * period, SDA, !isStop);
    this.set(time + 0.4 * period, SCL, true);
    this.set(time + 0.7 * period, SDA, isStop);
    if (!isStop) this.set(time + period, SCL, false);
  }

  /** Clocks nine bits out on I2C, and returns the nine that were seen. @type {(time: number, bits: number, period: number) => number} */
  exchange(time, bits, period) {
    let seen = 0;
    for (let bit = 0; bit < 9; bit++) {
      const start = time + bit * period;
      this.set(start + 0.25 * period, SDA, ((bits << bit) & 0x100) !== 0);
      this.set(start + 0.5 * period, SCL, true);
      seen = (seen << 1) | Number(this.get(start + 0.75 * period, SDA));
      this.set(start + period, SCL, false);
    }
    return seen;
  }
}
