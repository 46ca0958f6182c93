/** An explanation: the lines that it rests on, its sentences, and the repairs that it found. */

import type { Explanation, Sentence } from "../src/protocol";
import { Button, Dimmed, Link, Prose, Section } from "./elements";

interface Props {
  explanation: Explanation;
  /** Of the text that it explains. */
  version: number;
  old: boolean;
}

export function Reasons({
  explanation: { headline, lines, imported, sections, repairs },
  version,
  old,
}: Props) {
  return (
    <Dimmed when={old}>
      <Section title="Explanation">
        <p>
          <Prose text={headline} />
        </p>
        <ul class="plain listing">
          {lines.map(({ range, uri, source, note, core }, index) => (
            <li key={index} class={core ? "core" : undefined}>
              <Link range={range} uri={uri}>
                <code>{source}</code>
                {note && (
                  <span class="quiet note">
                    <Prose text={note} />
                  </span>
                )}
              </Link>
            </li>
          ))}
          {imported.flatMap(({ file, lines }) =>
            lines.map(([line, source]) => (
              <li key={`${file}:${line}`} class="place">
                <span class="number quiet">
                  {file}:{line}
                </span>
                <code>{source.trim()}</code>
              </li>
            )),
          )}
        </ul>
        {sections.map(({ title, items }) => (
          <div key={title}>
            <h3>
              <Prose text={title} />
            </h3>
            <ul class="plain sentences">
              {items.map((item, index) => (
                <li key={index}>
                  <Said {...item} />
                </li>
              ))}
            </ul>
          </div>
        ))}
        {repairs.length > 0 && <h3>Repairs</h3>}
        <ul class="plain sentences">
          {repairs.map(({ edits, ...sentence }, index) => (
            <li key={index} class="row">
              <Said {...sentence} />
              <Button message={{ type: "apply", edits, version }}>Apply</Button>
            </li>
          ))}
        </ul>
      </Section>
    </Dimmed>
  );
}

function Said({ text, range, uri }: Sentence) {
  return range ? (
    <Link range={range} uri={uri}>
      <Prose text={text} />
    </Link>
  ) : (
    <p>
      <Prose text={text} />
    </p>
  );
}
