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

/** What an edit has overtaken. Its lines may have moved, so its buttons are off. */
export function Dimmed({ when, children }: Parent & { when: boolean }) {
  return <fieldset disabled={when}>{children}</fieldset>;
}

/** Selects a range in the editor, or in another file. With `follow`, the panel turns there too. */
export function Link({
  range,
  uri,
  follow = false,
  children,
}: Parent & { range: Range; uri?: string; follow?: boolean }) {
  const file = uri && decodeURIComponent(uri.slice(uri.lastIndexOf("/") + 1));
  const reveal = () => send({ type: "reveal", range, uri, follow });
  return (
    <button type="button" class="place" onClick={reveal}>
      <span class="number">
        {file && `${file}:`}
        {range.start.line + 1}
      </span>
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
