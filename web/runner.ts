// Keeps a session in step with the text.

import { type Loader, type ModuleInfo, modules, type Session, type Summary } from "./core.ts";
import { Signal } from "./signal.ts";
import { inSlices } from "./slices.ts";

export interface Loaded {
  session: Session;
  summary: Summary;
  module: ModuleInfo;
}

export class Runner {
  /** The detail says whether it is another script, and not an edit of the last. */
  readonly loaded = new Signal<Loaded & { opened: boolean }>();
  readonly progressed = new Signal<number | undefined>();
  readonly modules = modules();
  current: Loaded | undefined;
  #cancel: (() => void) | undefined;
  #opened = false;
  #loading = false;

  /** The session, if it is of the text as it stands. */
  get fresh() {
    return this.#loading ? undefined : this.current;
  }

  load(loader: Loader, opened: boolean) {
    this.#cancel?.();
    this.#opened ||= opened;
    this.#loading = true;
    const cancel = inSlices(
      () => loader.advance(),
      (session) => this.#adopt(session),
      () => this.progressed.emit(loader.progress()),
    );
    this.#cancel = () => {
      cancel();
      loader.free();
    };
  }

  #adopt(session: Session) {
    const summary = session.summary();
    const module = this.modules.find(({ id }) => id === summary.module);
    if (!module) throw new Error(`${summary.module} is not listed`);
    const [old, opened] = [this.current, this.#opened];
    this.current = { session, summary, module };
    this.#opened = this.#loading = false;
    this.progressed.emit(undefined);
    this.loaded.emit({ ...this.current, opened });
    old?.session.free();
  }
}
