/** Fields for the inputs, and how the run on what is typed into them ends. */

import { useEffect, useRef, useState } from "preact/hooks";
import type { Scene } from "../src/panel/messages";
import type { Attempt, Input, Place, Trial } from "../src/protocol";
import { Button, Link, Prose, Section } from "./elements";
import { send, useMessages } from "./host";

const EMPTY: Record<Input["type"], string> = { string: '""', int: "0", bool: "false", list: "[]" };

export function TryInput({ scene, trial: last }: { scene: Scene; trial: Trial | undefined }) {
  const { version, witness, typed, question } = scene.view;
  const [attempt, setAttempt] = useState<Attempt>(scene.attempt ?? { values: [], literals: false });
  const { values, literals } = attempt;
  // A text with errors has no inputs. Its fields stay, or the page would jump as the user types.
  const known = useRef<Input[]>([]);
  if (question) known.current = scene.view.inputs;
  const inputs = known.current;

  const run = (attempt: Attempt) => {
    setAttempt(attempt);
    send({ type: "try", attempt: { ...attempt, claim: question?.name } });
  };
  // After an edit, also to another file, the inputs are run again. A claim must be solved first.
  const isShown = witness?.typed === true;
  useEffect(() => {
    if (typed && !isShown) run(attempt);
  }, [version, isShown, question?.name && question.state]);
  useMessages((message) => {
    if (message.type === "fill") {
      const values = inputs.map(({ name }) => ({ name, text: message.literals[name] ?? "" }));
      run({ values, literals: true });
    }
  });

  if (inputs.length === 0) return null;
  const trial = last?.version === version ? last : undefined;
  const mistakes = trial && "mistakes" in trial ? trial.mistakes : [];
  const enter = (name: string, text: string) =>
    run({
      literals,
      values: [...values.filter((value) => value.name !== name), { name, text }],
    });
  return (
    <Section title="Try an input">
      <div class="fields">
        {inputs.map(({ name, type }) => {
          const mistake = mistakes.find((each) => each.name === name);
          return (
            <label key={name}>
              <code>{name}</code>
              <input
                type="text"
                spellcheck={false}
                aria-label={name}
                aria-invalid={mistake !== undefined}
                placeholder={type === "string" && !literals ? "any text" : EMPTY[type]}
                value={values.find((value) => value.name === name)?.text ?? ""}
                onInput={(event) => enter(name, event.currentTarget.value)}
              />
              {mistake && (
                <span class="mistake" role="alert">
                  <Prose text={mistake.message} />
                </span>
              )}
            </label>
          );
        })}
      </div>
      <div class="row">
        <label class="quiet option">
          <input
            type="checkbox"
            checked={literals}
            onChange={() => run({ values, literals: !literals })}
          />
          Strings in quotes, with escapes
        </label>
        {witness && !isShown && (
          <Button quiet message={{ type: "fill" }}>
            Start from the witness
          </Button>
        )}
        {!isShown && (
          <button type="button" class="link" onClick={() => run(attempt)}>
            Run
          </button>
        )}
      </div>
      {trial && "problem" in trial && <p class="mistake">Not run: {trial.problem}.</p>}
      {isShown && trial && "ending" in trial && (
        <p class="outcome" role="status">
          <Prose text={trial.ending} />
        </p>
      )}
      {isShown && trial && "stop" in trial && (
        <div class="outcome" role="status">
          {trial.failed.map((place, index) => (
            <Failure key={index} word="fails" place={place} />
          ))}
          {trial.stop ? (
            <Failure word={trial.returned ? "stops" : "did not return"} place={trial.stop} />
          ) : (
            <p>Runs to the end.</p>
          )}
        </div>
      )}
    </Section>
  );
}

function Failure({ word, place }: { word: string; place: Place }) {
  return (
    <div class="row">
      <Link range={place.range} uri={place.uri}>
        <code>{place.source}</code>
      </Link>
      <span class="badge fails">{word}</span>
    </div>
  );
}
