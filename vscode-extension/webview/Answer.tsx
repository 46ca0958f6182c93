/** The question at the cursor, its verdict, and the witness or the explanation behind that. */

import type { ComponentChildren } from "preact";
import type { Explanation, Question, View, Witness } from "../src/protocol";
import { verdictOf } from "../src/verdicts";
import { Button, Link, Prose, Section } from "./elements";

interface Props {
  file: string;
  view: View;
  /** What the server is doing for the panel. */
  work: string | undefined;
  /** Goes directly below the verdict. */
  children: ComponentChildren;
}

export function Answer({ file, view, work, children }: Props) {
  const { question, others, witness, explanation } = view;
  const explicable = question?.state === "unsat" || question?.state === "proved";
  return (
    <>
      <header>
        <h1>
          {question ? <Badge question={question} /> : <span class="badge fails">errors</span>}
          <code>{!question || question.kind === "file" ? file : question.source}</code>
        </h1>
        <div class="row">
          <p class="quiet" role="status">
            {work
              ? `${work}…`
              : question
                ? verdictOf(question).meaning
                : "The file is solved once it has no errors."}
          </p>
          {(question?.state === "stale" || question?.state === "unknown") && (
            <Button message={{ type: "check" }}>Check now</Button>
          )}
          {question?.state === "solving" && <Button message={{ type: "cancel" }}>Cancel</Button>}
          {explicable && !explanation && <Button message={{ type: "explain" }}>Explain</Button>}
          {witness && <Button message={{ type: "nextWitness" }}>Next witness</Button>}
        </div>
      </header>
      {children}
      {explanation && <Reasons explanation={explanation} />}
      {others && others.length > 0 && (
        <Section title="Questions">
          <ul class="plain">
            {others.map((other, index) => (
              <li key={index} class="row">
                <Link range={other.range} follow>
                  <code>{other.source}</code>
                </Link>
                <Badge question={other} />
              </li>
            ))}
          </ul>
        </Section>
      )}
      {witness && <Values witness={witness} />}
    </>
  );
}

function Badge({ question }: { question: Question }) {
  const { tone, word } = verdictOf(question);
  return <span class={`badge ${tone}`}>{word}</span>;
}

function Values({ witness }: { witness: Witness }) {
  return (
    <Section title="Witness">
      <table>
        <thead>
          <tr>
            <th scope="col">Name</th>
            <th scope="col">Value</th>
            <td>
              <Button quiet message={{ type: "copy" }}>
                Copy all
              </Button>
            </td>
          </tr>
        </thead>
        <tbody>
          {witness.rows.map(({ name, literal, input }) => (
            <tr key={name} class={input ? "input" : undefined}>
              <th scope="row">
                <code>{name}</code>
                {input && <span class="quiet"> input</span>}
              </th>
              <td class="value">
                <code>{literal}</code>
              </td>
              <td>
                <Button quiet message={{ type: "copy", name }} label={`Copy ${name}`}>
                  Copy
                </Button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {witness.omitted > 0 && <p class="quiet">“Copy all” has {witness.omitted} more.</p>}
    </Section>
  );
}

function Reasons({ explanation }: { explanation: Explanation }) {
  return (
    <Section title="Explanation">
      <p>
        <Prose text={explanation.headline} />
      </p>
      <ul class="plain listing">
        {explanation.lines.map(({ range, source, note, core }, index) => (
          <li key={index} class={core ? "core" : undefined}>
            <Link range={range}>
              <code>{source}</code>
              {note && (
                <span class="quiet note">
                  <Prose text={note} />
                </span>
              )}
            </Link>
          </li>
        ))}
      </ul>
      {explanation.sections.map(({ title, items }) => (
        <div key={title}>
          <h3>
            <Prose text={title} />
          </h3>
          <ul class="plain sentences">
            {items.map(({ text, range }, index) => (
              <li key={index}>
                {range ? (
                  <Link range={range}>
                    <Prose text={text} />
                  </Link>
                ) : (
                  <p>
                    <Prose text={text} />
                  </p>
                )}
              </li>
            ))}
          </ul>
        </div>
      ))}
    </Section>
  );
}
