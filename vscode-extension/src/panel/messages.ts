/** What passes between the extension and the panel's page. */

import type { Attempt, Position, Range, Status, TextEdit, Trial, View } from "../protocol";

export interface Scene {
  uri: string;
  file: string;
  view: View;
  status: Status;
  pinned: boolean;
  /** What the user last typed as this file's inputs. */
  attempt: Attempt | undefined;
}

export type ToPage =
  | ({ type: "view" } & Scene)
  /** The text has changed, so what is shown no longer speaks of it. */
  | { type: "outdated" }
  | { type: "absent"; reason: string; canStart: boolean }
  | { type: "busy"; work: string | undefined }
  | { type: "trial"; uri: string; trial: Trial }
  | { type: "fill"; literals: Record<string, string> };

export type FromPage =
  | { type: "ready" | "start" | "check" | "checkLonger" | "cancel" }
  | { type: "chooseRun" | "nextWitness" | "fill" }
  /** Without a position: the whole file. */
  | { type: "explain"; at: Position | undefined }
  | { type: "pin"; pinned: boolean }
  /** Without a name: the whole witness. */
  | { type: "copy"; name?: string }
  /** Without a URI: in the panel's own document. */
  | { type: "reveal"; range: Range; uri: string | undefined; follow: boolean }
  | { type: "apply"; edits: TextEdit[]; version: number }
  | { type: "try"; attempt: Attempt };
