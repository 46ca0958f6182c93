/** A string's characters in cells, with a bar below them for each call that takes positions. */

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
                <code class={text === " " ? "quiet" : undefined}>{text === " " ? "␣" : text}</code>
                {marks.map((mark, row) => (
                  <span key={row} class={`bar colour${row % COLOURS} ${reach(mark, position)}`} />
                ))}
              </div>
            </Fragment>
          ))}
        </div>
      )}
      {marks.map(({ label, range }, row) => (
        <div key={row} class={`legend colour${row % COLOURS}`}>
          <Link range={range}>
            <code>{label}</code>
          </Link>
        </div>
      ))}
    </>
  );
}

function reach({ got, asked }: Mark, position: number): string {
  return got.includes(position) ? "got" : asked.includes(position) ? "asked" : "";
}
