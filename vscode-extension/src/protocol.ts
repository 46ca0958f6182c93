/** What the server says beyond standard LSP. Every string in it is plain text, never markup. */

export interface Position {
  line: number;
  character: number;
}
export interface Range {
  start: Position;
  end: Position;
}

/** A document, and the cursor in it. Without a position, the file as a whole is meant. */
export interface Target {
  uri: string;
  position?: Position;
}

/** What a command takes. With `show`, the server opens the result as a file. */
export interface Argument extends Partial<Position> {
  uri: string;
  show?: boolean;
  /** Act on the run that is shown, and not on that of the question at the position. */
  shown?: boolean;
}

export interface TextEdit {
  range: Range;
  newText: string;
}

/** `error` is for a Python claim that cannot be checked. */
export type State =
  "solving" | "stale" | "sat" | "unsat" | "proved" | "refuted" | "unknown" | "error";

export interface Question {
  kind: "file" | "prove" | "branch";
  range: Range;
  /** Of a Python claim. */
  name?: string;
  state: State;
  reason?: string | null;
  vacuous?: boolean;
  /** Whether the values that the editor shows are those of its witness. */
  shown?: boolean;
  /** If its time ran out: the seconds that `sl-int.checkLonger` would give it. */
  longer?: number | null;
}

/** The notification `sl-int/status`. */
export interface Status {
  uri: string;
  version: number;
  state: "error" | "stale" | "solving" | "done";
  questions: Question[];
}

export interface Place {
  range: Range;
  /** Only if it lies in another file. */
  uri?: string;
  source: string;
}

/** Stands for a part that could not be worked out. */
export interface Problem {
  problem: string;
}

export interface Mark {
  label: string;
  range: Range;
  /** The positions that a call searched or asked for. */
  asked: number[];
  /** Those of its match or its result. */
  got: number[];
  /** For a replacement: what it did at those. */
  effect: "removed" | "wrote" | null;
}

export interface Strip {
  length: number;
  /** Positions may be skipped. A cell without text lies outside the string. */
  cells: { position: number; text: string | null }[];
  marks: Mark[];
}

/** A `binding` and a `raise` are lines of Python. */
export type FlowNode = Place & {
  kind:
    | "input"
    | "assignment"
    | "part"
    | "assert"
    | "call"
    | "prove"
    | "branch"
    | "binding"
    | "raise";
  name: string | null;
  /** The indices of earlier nodes. */
  reads: number[];
} & (Strip | { literal: string });

export interface Flow {
  nodes: FlowNode[];
  omitted: number;
}

export interface Diagram {
  states: { name: string; initial: boolean; final: boolean; ending: string | null }[];
  arrows: { source: number; target: number; labels: string[] }[];
}

/** Its code stands between backticks. */
export interface Sentence {
  text: string;
  range: Range | null;
  uri?: string;
}

export interface Explanation {
  headline: string;
  lines: (Place & { note: string; core: boolean })[];
  imported: { file: string; lines: [line: number, source: string][] }[];
  sections: { title: string; items: Sentence[] }[];
  repairs: (Sentence & { edits: TextEdit[] })[];
}

export interface Witness {
  /** Which run it is, as in "the counterexample to line 7". */
  caption: string;
  typed: boolean;
  /** For a counterexample: what the comparison that fails compares. */
  sides?: { source: string; literal: string }[];
  rows: { name: string; literal: string; input: boolean }[];
  omitted: number;
}

export interface Input {
  name: string;
  type: "string" | "int" | "bool" | "list";
}

/**
 * The result of `sl-int/view`, which takes a `Target`, `follow` and `pinned`. A file with errors has
 * no question.
 */
export interface View {
  version: number;
  inputs: Input[];
  /** Whether the user has chosen the run on typed inputs, which an edit makes void. */
  typed: boolean;
  question?: Question & Place;
  others?: (Question & Place)[];
  witness?: Witness;
  /** That of typed inputs is in the `Trial`. */
  flow?: Flow | Problem;
  explanation?: Explanation | null;
  /** For the whole file: the explanations of its other questions that have been asked for. */
  further?: Explanation[];
  diagram?: ({ title: string } & (Diagram | Problem)) | null;
}

/** With a `uri`, the parameters of `sl-int/try`. */
export interface Attempt {
  values: { name: string; text: string }[];
  /** Whether strings are written in quotes, with escapes. */
  literals: boolean;
  /** In a Python file: the claim to call. */
  claim?: string;
}

/** The result of `sl-int/try`. */
export type Trial = { version: number } & (
  | Problem
  | { mistakes: { name: string; message: string }[] }
  | { stop: Place | null; returned: boolean; failed: Place[]; flow: Flow }
  | { ending: string; flow: Flow }
);

/** The result of the commands `sl-int.showWitness` and `sl-int.nextWitness`. */
export interface WholeWitness {
  witness: Record<string, unknown>;
  literals: Record<string, string>;
  /** For a Python claim: Python that calls it. */
  call?: string;
}
