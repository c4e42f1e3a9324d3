export interface Range {
  from: number;
  to: number;
}
export interface Change extends Range {
  insert: string;
}
export interface Problem extends Range {
  code: string;
  severity: "error" | "warning" | "note";
  message: string;
  help: string;
  count: number;
  line: number;
  column: number;
  /** Set for a finding; a syntax error has none. */
  transfer?: number;
  fix?: { title: string; changes: Change[] };
}
export interface Summary {
  part: string;
  module: string;
  bus: string;
  noise: boolean;
  transfers: number;
  duration: number;
  problems: Problem[];
}
export interface LogRow extends Range {
  position: number;
  time: number;
  line: number;
  action: string;
  meaning: string;
}
export interface FieldInfo {
  byte: number;
  mask: number;
  symbol: string;
  meaning: string;
}
export interface Hover extends Range {
  meaning: string;
  byte?: number;
  fields: FieldInfo[];
}
export interface InstructionInfo {
  name: string;
  bytes: number[];
  meaning: string;
  fields: FieldInfo[];
}
export interface RegisterRow {
  name: string;
  value: string;
  meaning: string;
  before: string;
}
export interface MemoryInfo {
  name: string;
  rows: string[];
  cells: number[];
  bytes: number[];
  onGlass: boolean[];
  pointers: number[];
}
export interface Wave {
  duration: number;
  signals: { name: string; isBus: boolean; changes: [time: number, value: number][] }[];
}
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}
export interface LayoutInfo {
  width: number;
  height: number;
  pins: (Box & { number: number; name: string; purpose: string })[];
}
export interface Look {
  glassOnly: boolean;
  maxWidth: number;
  maxHeight: number;
  backlight: boolean;
  volts?: number | undefined;
}
export interface ModuleInfo {
  id: string;
  label: string;
  controller: string;
  buses: string[];
  width: number;
  height: number;
  /** A dot's height over its width. */
  dotAspect: number;
  /** The dots across and down a character cell, on a character module. */
  cell?: [number, number];
  vop?: number;
}
export interface PartInfo {
  number: string;
  name: string;
  module: string;
  hasBacklight: boolean;
  fields: { name: string; meaning: string; choices: { part: string; label: string; chosen: boolean }[] }[];
}
export interface SceneInfo {
  name: string;
  title: string;
  module: string;
  source: string;
}
export interface Glyph {
  code: number;
  text: string;
  rows: number[];
}
export interface WiringHelp {
  /** The module and its bus. */
  key: string;
  canRead: boolean;
  /** Whether reading is a choice of wiring. */
  mayRead: boolean;
  hazards: [doesDamage: boolean, text: string][];
  wires: [from: string, to: string][];
}
export interface LinkStatus {
  state: "greeting" | "idle" | "sending" | "failed";
  progress: number;
  fault?: string;
  retries: number;
  readsLeftOut: number;
  comparison?: { compared: number; hint?: string; differences: [place: string, emulated: number, real: number][] };
}
