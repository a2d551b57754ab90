// What the page and its guest tell each other. `crates/web/party/src/seat/` defines and explains each.

/** East and north, in metres. */
export type Place = [number, number];
/** West, south, east and north. */
export type Box = [number, number, number, number];

export type Steering = { headFor: Place } | { hold: Place } | { append: Place } | "undo" | "stop" | "hostsRoute";
export type Order = { look: Box } | { name: string } | { guard: boolean } | { steer: Steering } | "leave";

/** The last three come from `guest.js`, before the guest has started. */
export interface News {
  view?: View;
  link?: string;
  room?: string;
  badLink?: string;
  isServing?: boolean;
}

export interface Status {
  condition: "joining" | "full" | "waiting" | "flying" | "paused" | "lost" | "ended" | "bad-link";
  sentence: string;
  mayRejoin: boolean;
}

export interface View {
  status: Status;
  clockBoundMs: number | null;
  roundTripMs: number | null;
  flight: Flight | null;
  regions: Region[] | null;
}

export interface Flight {
  holdsMs: number;
  checks: Check[];
  guard: { isOn: boolean; maySwitch: boolean; sentence: string };
  scenarioBoundMs: number;
  addedBoundMs: number;
  mayUndo: boolean;
  isRouteFull: boolean;
  chart: Chart;
}

export interface Check {
  promise: string;
  proof: Proof | null;
  doubt: string | null;
}

export interface Proof {
  leftMs: number;
  leastMs: number;
  ifHeld: boolean;
}

export interface Chart {
  name: string;
  colour: number;
  silhouette: "rotors" | "arrowhead" | "disc";
  place: Place;
  height: number | null;
  heading: number;
  range: number;
  safeDistance: number;
  isAlone: boolean;
  isHeldBack: boolean;
  route: Place[];
  isHeadingOff: boolean;
  asked: Place[];
  detour: Place[];
  set: Footprint | null;
  peers: Peer[];
}

export interface Peer {
  name: string;
  guest: string | null;
  colour: number;
  isAWorry: boolean;
  set: Footprint;
}

export interface Footprint {
  boxes: Box[];
  hull: Box;
  place: Place;
  height: number | null;
  ageS: number;
}

export interface Region {
  title: string;
  isKeepIn: boolean;
  isShared: boolean;
  shade: Place[][];
  edge: Place[][];
  frame: Box;
  isWhole: boolean;
}
