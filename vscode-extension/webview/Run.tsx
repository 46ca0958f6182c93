/** The run that is shown, here and in the editor: which it is, its values, and how they flow. */

import type { Scene } from "../src/panel/messages";
import type { Trial, Witness } from "../src/protocol";
import { DataFlow } from "./DataFlow";
import { Button, Dimmed, Section } from "./elements";

interface Props {
  scene: Scene;
  trial: Trial | undefined;
  /** Whether it is a run of the text as it was before an edit. */
  old: boolean;
}

export function Run({ scene: { view }, trial, old }: Props) {
  const { witness } = view;
  if (!witness) return null;
  const { typed } = witness;
  const flow = typed && trial && "flow" in trial ? trial.flow : view.flow;
  return (
    <>
      <div class="row caption">
        <p>
          {old && <span class="badge stale">old</span>} <b>Values for {witness.caption}</b>
          {old && ", before the edit"}
        </p>
        {!old && (
          <>
            {!typed && (
              <Button quiet message={{ type: "nextWitness" }}>
                Next witness
              </Button>
            )}
            <Button quiet message={{ type: "chooseRun" }}>
              Another run…
            </Button>
          </>
        )}
      </div>
      <Dimmed when={old}>
        {witness.sides?.map(({ source, literal }) => (
          <p key={source}>
            <code>
              {source} = <b>{literal}</b>
            </code>
          </p>
        ))}
        {flow && (
          <Section title="Data flow">
            {"problem" in flow ? (
              <p class="quiet">Not drawn: {flow.problem}.</p>
            ) : (
              <DataFlow flow={flow} />
            )}
          </Section>
        )}
        <Values witness={witness} />
      </Dimmed>
    </>
  );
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
