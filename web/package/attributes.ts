// A property for each of the element's attributes.

const TEXTS = ["src", "module", "partNumber", "bus", "playground"];
const FLAGS = ["glassOnly", "autoplay", "loop", "controls", "editable"];

export const PROPERTIES = [...TEXTS, ...FLAGS];

export function reflectAttributes(prototype: HTMLElement) {
  for (const property of PROPERTIES) {
    const [name, isFlag] = [property.replace(/[A-Z]/, "-$&").toLowerCase(), FLAGS.includes(property)];
    Object.defineProperty(prototype, property, {
      get(this: HTMLElement) {
        return isFlag ? this.hasAttribute(name) : (this.getAttribute(name) ?? "");
      },
      set(this: HTMLElement, value: unknown) {
        // A framework may pass a bare attribute on as an empty string.
        if (isFlag) this.toggleAttribute(name, value === "" || Boolean(value));
        else if (value === null || value === undefined) this.removeAttribute(name);
        else this.setAttribute(name, String(value));
      },
    });
  }
}
