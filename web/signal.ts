/** Something that happens, and those who want to know. */
export class Signal<Detail = void> {
  readonly #listeners: ((detail: Detail) => void)[] = [];

  listen(listener: (detail: Detail) => void) {
    this.#listeners.push(listener);
  }

  emit(detail: Detail) {
    for (const listener of this.#listeners) listener(detail);
  }
}
