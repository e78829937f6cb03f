// What the page and the session's worker send each other.

import type { Bytes, SoundMessage } from "./module";
import type { Command, View } from "./protocol";

export type ToWorker =
  | { kind: "code"; code: Bytes }
  | { kind: "command"; command: Command; heard: number; bytes?: Bytes }
  | { kind: "retry" }
  | { kind: "export" };

export type ToPage =
  | { kind: "sound"; sound: SoundMessage }
  /** `handled` counts the page's commands so far. */
  | { kind: "view"; view: View; handled: number; isStored: boolean; lacksFile: boolean }
  | { kind: "export"; logs: Record<string, Bytes> }
  | { kind: "crash"; cause: string };
