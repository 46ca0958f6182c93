/** What passes between the extension and the panel's page. */

import type { Attempt, Range, Trial, View } from "../protocol";

export type ToPage =
  | { type: "view"; uri: string; file: string; view: View }
  /** The text has changed, so what is shown no longer speaks of it. */
  | { type: "outdated" }
  | { type: "absent"; reason: string; canStart: boolean }
  | { type: "busy"; work: string | undefined }
  | { type: "trial"; uri: string; trial: Trial }
  | { type: "fill"; literals: Record<string, string> };

export type FromPage =
  | { type: "ready" | "start" | "check" | "cancel" | "explain" | "nextWitness" | "fill" }
  /** Without a name: the whole witness. */
  | { type: "copy"; name?: string }
  | { type: "reveal"; range: Range; follow: boolean }
  | { type: "try"; attempt: Attempt };
