/** The small pieces that every part of the page is made of. */

import type { ComponentChildren } from "preact";
import type { FromPage } from "../src/panel/messages";
import type { Range } from "../src/protocol";
import { send } from "./host";

interface Parent {
  children: ComponentChildren;
}

export function Section({ title, detail, children }: Parent & { title: string; detail?: string }) {
  return (
    <section aria-label={title}>
      <details open>
        <summary>
          <h2>{title}</h2>
          {detail && <code>{detail}</code>}
        </summary>
        {children}
      </details>
    </section>
  );
}

export function Button({
  message,
  label,
  quiet,
  children,
}: Parent & { message: FromPage; label?: string; quiet?: boolean }) {
  return (
    <button
      type="button"
      class={quiet ? "link" : "button"}
      aria-label={label}
      onClick={() => send(message)}
    >
      {children}
    </button>
  );
}

/** Selects a range in the editor. With `follow`, the panel turns to that place too. */
export function Link({
  range,
  follow = false,
  children,
}: Parent & { range: Range; follow?: boolean }) {
  return (
    <button type="button" class="place" onClick={() => send({ type: "reveal", range, follow })}>
      <span class="number">{range.start.line + 1}</span>
      <span>{children}</span>
    </button>
  );
}

const CODE = /(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)/s;

/** A sentence of the server's, whose code stands between runs of backticks. */
export function Prose({ text }: { text: string }) {
  const pieces = text.split(CODE);
  return (
    <>
      {pieces.map((piece, index) => {
        if (index % 3 !== 2) return index % 3 ? null : piece;
        return <code key={index}>{pieces[index - 1] === "`" ? piece : piece.slice(1, -1)}</code>;
      })}
    </>
  );
}
