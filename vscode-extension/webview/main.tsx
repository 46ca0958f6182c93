/** The panel's page. All data goes into it as text nodes, so a witness can never become markup. */

import { render } from "preact";
import { useState } from "preact/hooks";
import type { ToPage } from "../src/panel/messages";
import { Answer } from "./Answer";
import { DataFlow } from "./DataFlow";
import { Button, Section } from "./elements";
import { send, useMessages } from "./host";
import { StateDiagram } from "./StateDiagram";
import { TryInput } from "./TryInput";

function Workbench() {
  const [shown, setShown] = useState<Extract<ToPage, { type: "view" | "absent" }>>();
  const [outdated, setOutdated] = useState(false);
  const [work, setWork] = useState<string>();
  useMessages((message) => {
    if (message.type === "busy") setWork(message.work);
    if (message.type === "outdated") setOutdated(true);
    if (message.type === "view" || message.type === "absent") {
      setShown(message);
      setOutdated(false);
    }
  });

  if (!shown) return null;
  if (shown.type === "absent") {
    return (
      <main>
        <p>{shown.reason}</p>
        {shown.canStart && <Button message={{ type: "start" }}>Start it</Button>}
      </main>
    );
  }
  const { uri, file, view } = shown;
  const { diagram, flow } = view;
  return (
    <main class={outdated ? "outdated" : undefined}>
      <Answer file={file} view={view} work={work}>
        {diagram && (
          <Section title="State diagram" detail={diagram.title}>
            {"problem" in diagram ? (
              <p class="quiet">Not drawn: {diagram.problem}.</p>
            ) : (
              <StateDiagram diagram={diagram} />
            )}
          </Section>
        )}
      </Answer>
      {flow && (
        <Section title="Data flow">
          {"problem" in flow ? (
            <p class="quiet">Not drawn: {flow.problem}.</p>
          ) : (
            <DataFlow flow={flow} />
          )}
        </Section>
      )}
      <TryInput key={uri} uri={uri} view={view} />
    </main>
  );
}

render(<Workbench />, document.body.appendChild(document.createElement("div")));
send({ type: "ready" });
