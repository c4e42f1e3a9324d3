// WebSerial: opening, reading, writing and closing, each with its pitfalls.

interface SerialPort {
  readable: ReadableStream<Uint8Array> | null;
  writable: WritableStream<Uint8Array> | null;
  open(options: { baudRate: number; bufferSize: number }): Promise<void>;
  setSignals(signals: { dataTerminalReady: boolean }): Promise<void>;
  close(): Promise<void>;
}

const serial = () => (navigator as { serial?: { requestPort(): Promise<SerialPort> } }).serial;

const UNPLUGGED = "The board was unplugged. Plug it in, and connect again.";

/** Why there is no WebSerial, if there is none. */
export function lackOfSerial() {
  if (serial()) return undefined;
  return isSecureContext
    ? "This browser has no WebSerial. Use a recent Chrome, Edge or Firefox on a computer."
    : "WebSerial needs a secure page. Open this one over https or on localhost.";
}

export class Port {
  readonly #port: SerialPort;
  readonly #writer: WritableStreamDefaultWriter<Uint8Array> | undefined;
  readonly #reading: Promise<void>;
  readonly #lost: (cause: string) => void;
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  #closing: Promise<void> | undefined;

  /** Has to be called from a click. Throws an error that says what to do. */
  static async choose(baudRate: number) {
    const port = await serial()
      ?.requestPort()
      .catch((error: Error) => {
        throw new Error(
          error.name === "SecurityError"
            ? "This frame may not use serial ports. Open the playground in a tab of its own."
            : "No port was chosen. Plug the board in, press Connect, and choose it from the list.",
        );
      });
    if (!port) throw new Error(lackOfSerial());
    await port.open({ baudRate, bufferSize: 4096 }).catch(() => {
      throw new Error(
        "The port could not be opened. Close any serial monitor or other tab that has it, and connect again.",
      );
    });
    // Some boards with native USB stay silent without it, and some adapters cannot set it.
    await port.setSignals({ dataTerminalReady: true }).catch(() => {});
    return port;
  }

  constructor(port: SerialPort, received: (bytes: Uint8Array) => void, lost: (cause: string) => void) {
    this.#port = port;
    this.#lost = lost;
    this.#writer = port.writable?.getWriter();
    this.#reading = this.#read(received);
  }

  write(bytes: Uint8Array) {
    this.#writer?.write(bytes).catch(() => this.#closing || this.#lost(UNPLUGGED));
  }

  /** In any other order a stream stays locked, and the port cannot be opened again. */
  close() {
    this.#closing ??= (async () => {
      await this.#reader?.cancel().catch(() => {});
      await this.#reading;
      await this.#writer?.abort().catch(() => {});
      this.#writer?.releaseLock();
      await this.#port.close().catch(() => {});
    })();
    return this.#closing;
  }

  async #read(received: (bytes: Uint8Array) => void) {
    // After an overrun or a framing error there is a new stream, and after unplugging there is none.
    while (this.#port.readable && !this.#closing) {
      const reader = this.#port.readable.getReader();
      this.#reader = reader;
      const next = () => reader.read().catch(() => undefined);
      let result = await next();
      for (; result && !result.done && !this.#closing; result = await next()) received(result.value);
      reader.releaseLock();
      if (result?.done) break;
    }
    queueMicrotask(() => this.#closing || this.#lost(UNPLUGGED));
  }
}
