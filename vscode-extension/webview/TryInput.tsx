/** Fields for the inputs, and the run on what is typed into them. */

import { useEffect, useState } from "preact/hooks";
import type { Attempt, Input, Place, Trial, View } from "../src/protocol";
import { DataFlow } from "./DataFlow";
import { Button, Link, Prose, Section } from "./elements";
import { send, useMessages } from "./host";

const EMPTY: Record<Input["type"], string> = { string: '""', int: "0", bool: "false", list: "[]" };

export function TryInput({ uri, view: { inputs, version, witness } }: { uri: string; view: View }) {
  // Nothing is run until the user has typed something or pressed Run.
  const [attempt, setAttempt] = useState<Attempt>();
  const [last, setLast] = useState<Trial>();
  const { values = [], literals = false } = attempt ?? {};
  useEffect(() => attempt && send({ type: "try", attempt }), [attempt, version]);
  useMessages((message) => {
    if (message.type === "trial" && message.uri === uri) setLast(message.trial);
    if (message.type === "fill") {
      const values = inputs.map(({ name }) => ({ name, text: message.literals[name] ?? "" }));
      setAttempt({ values, literals: true });
    }
  });

  if (inputs.length === 0) return null;
  const trial = last?.version === version ? last : undefined;
  const mistakes = trial && "mistakes" in trial ? trial.mistakes : [];
  const enter = (name: string, text: string) =>
    setAttempt({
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
            onChange={() => setAttempt({ values, literals: !literals })}
          />
          Strings in quotes, with escapes
        </label>
        {witness && (
          <Button quiet message={{ type: "fill" }}>
            Start from the witness
          </Button>
        )}
        {!attempt && (
          <button type="button" class="link" onClick={() => setAttempt({ values, literals })}>
            Run
          </button>
        )}
      </div>
      {trial && "problem" in trial && <p class="mistake">Not run: {trial.problem}.</p>}
      {trial && "flow" in trial && (
        <>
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
          <DataFlow flow={trial.flow} />
        </>
      )}
    </Section>
  );
}

function Failure({ word, place }: { word: string; place: Place }) {
  return (
    <div class="row">
      <Link range={place.range}>
        <code>{place.source}</code>
      </Link>
      <span class="badge fails">{word}</span>
    </div>
  );
}
