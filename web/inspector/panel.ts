import type { LogRow } from "../core.ts";
import type { Player } from "../player.ts";
import type { Loaded } from "../runner.ts";

/** What a panel can ask of the rest of the page. */
export interface Surroundings {
  player: Player;
  /** It outlives its turn in view, as the connection does. */
  hardware: Panel;
  insert(statements: string): void;
  setPart(name: string): void;
  /** Shows where a write came from, or says that there was none. */
  showWriter(writer: LogRow | undefined): void;
}

export interface Panel {
  content: HTMLElement;
  /** Called whenever the script or the place in it has changed. */
  update?(loaded: Loaded): void;
}

/** A panel is built afresh for each part. */
export type PanelBuilder = (loaded: Loaded, surroundings: Surroundings) => Panel;
