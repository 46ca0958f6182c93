/** What the panel is about and how that stands, and the same for the file's other questions. */

import type { Scene } from "../src/panel/messages";
import type { Place, Question } from "../src/protocol";
import { summaryOf, TONES, type Verdict, verdictOf } from "../src/verdicts";
import { Button, Link, Prose, Section } from "./elements";

/** `work` is what the server is doing for the panel. */
export function Heading({ scene, work }: { scene: Scene; work: string | undefined }) {
  const { file, view, status, pinned } = scene;
  const { question, explanation, witness } = view;
  const own = question?.kind === "file" ? undefined : question;
  const { tone, word, meaning } = own ? verdictOf(own) : summaryOf(status);
  const state = own?.state ?? status.state;
  const longer = (own ? [own] : [question, ...(view.others ?? [])]).find((each) => each?.longer);
  const explicable = question?.state === "unsat" || question?.state === "proved";
  return (
    <header>
      <div class="row">
        <h1>
          <Badge tone={tone} word={word} />
          <code>{own?.source ?? file}</code>
        </h1>
        {(pinned || (witness && !witness.typed)) && (
          <Button quiet message={{ type: "pin", pinned: !pinned }}>
            {pinned ? "Unpin" : "Pin"}
          </Button>
        )}
      </div>
      <div class="row">
        <p class="quiet" role="status">
          {pinned && `Pinned, in ${file}. `}
          <Prose text={work ? `${work}…` : meaning} />
        </p>
        {longer ? (
          <Button message={{ type: "checkLonger" }}>Try for {longer.longer} s</Button>
        ) : (
          (state === "stale" || state === "unknown") && (
            <Button message={{ type: "check" }}>Check now</Button>
          )
        )}
        {state === "solving" && <Button message={{ type: "cancel" }}>Cancel</Button>}
        {explicable && !explanation && (
          <Button message={{ type: "explain", at: own?.range.start }}>Explain</Button>
        )}
      </div>
    </header>
  );
}

/** What fails comes first. */
export function Questions({ questions }: { questions: (Question & Place)[] }) {
  if (questions.length === 0) return null;
  const rank = (question: Question) => TONES.indexOf(verdictOf(question).tone);
  return (
    <Section title="Questions">
      <ul class="plain">
        {[...questions]
          .sort((a, b) => rank(a) - rank(b))
          .map((question, index) => (
            <li key={index} class="row">
              <Link range={question.range} follow>
                <code>{question.source}</code>
              </Link>
              <Badge {...verdictOf(question)} />
            </li>
          ))}
      </ul>
    </Section>
  );
}

function Badge({ tone, word }: Pick<Verdict, "tone" | "word">) {
  return <span class={`badge ${tone}`}>{word}</span>;
}
