/** A string's characters in cells, with a bar below them for each call that takes or changes some. */

import { Fragment } from "preact";
import type { Mark, Strip } from "../src/protocol";
import { Link } from "./elements";

const COLOURS = 4;

export function Cells({ strip: { cells, marks } }: { strip: Strip }) {
  const spoken = cells.map(({ text }) => text ?? "").join("");
  return (
    <>
      {cells.length > 0 && (
        <div class="cells" role="img" aria-label={spoken || "the empty string"}>
          {cells.map(({ position, text }, index) => (
            <Fragment key={position}>
              {position > (cells[index - 1]?.position ?? position) + 1 && <div class="gap">…</div>}
              <div class={text === null ? "cell outside" : "cell"}>
                <span class="position">{position}</span>
                <code class={looks(text, position, marks)}>{text === " " ? "␣" : text}</code>
                {marks.map((mark, row) => (
                  <span key={row} class={`bar ${colour(mark, row)} ${reach(mark, position)}`} />
                ))}
              </div>
            </Fragment>
          ))}
        </div>
      )}
      {marks.map((mark, row) => (
        <div key={row} class={`legend ${colour(mark, row)}`}>
          <Link range={mark.range}>
            <code>{mark.label}</code>
          </Link>
        </div>
      ))}
    </>
  );
}

function colour({ effect }: Mark, row: number): string {
  return effect ?? `colour${row % COLOURS}`;
}

function looks(text: string | null, position: number, marks: Mark[]): string {
  const effects = marks.flatMap(({ effect, got }) => (got.includes(position) && effect) || []);
  return [...effects, ...(text === " " ? ["quiet"] : [])].join(" ");
}

function reach({ got, asked }: Mark, position: number): string {
  return got.includes(position) ? "got" : asked.includes(position) ? "asked" : "";
}
