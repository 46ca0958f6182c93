/** The language's id, which is also the prefix of the settings and the commands. */
export const LANGUAGE = "sl-int";

/** The commands that the server carries out. Each takes `[{ uri, line?, character? }]`. */
export type ServerCommand =
  "check" | "checkLonger" | "cancel" | "explain" | "nextWitness" | "showWitness";
