/** The panel's page. All data goes into it as text nodes, so a witness can never become markup. */

import { render } from "preact";
import { useState } from "preact/hooks";
import type { Scene, ToPage } from "../src/panel/messages";
import type { Trial } from "../src/protocol";
import { isSettled } from "../src/verdicts";
import { Button, Section } from "./elements";
import { Heading, Questions } from "./Heading";
import { send, useMessages } from "./host";
import { Reasons } from "./Reasons";
import { Run } from "./Run";
import { StateDiagram } from "./StateDiagram";
import { TryInput } from "./TryInput";

function Workbench() {
  const [shown, setShown] = useState<Extract<ToPage, { type: "view" | "absent" }>>();
  const [settled, setSettled] = useState<Scene>();
  const [tried, setTried] = useState<Extract<ToPage, { type: "trial" }>>();
  const [edited, setEdited] = useState(false);
  const [work, setWork] = useState<string>();
  useMessages((message) => {
    if (message.type === "busy") setWork(message.work);
    if (message.type === "trial") setTried(message);
    if (message.type === "outdated") setEdited(true);
    if (message.type === "view" || message.type === "absent") {
      setShown(message);
      setEdited(false);
    }
    if (message.type === "view" && isSettled(message.view, message.status)) setSettled(message);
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
  const { uri, view, status } = shown;
  const { diagram, explanation, further = [] } = view;
  const trial: Trial | undefined = tried?.uri === uri ? tried.trial : undefined;
  // Until there is a new answer, the run from before an edit stays. One that was typed is run again.
  const isAwaited = !isSettled(view, status) && !view.witness?.typed;
  const earlier = isAwaited && settled?.uri === uri && settled.view.witness ? settled : undefined;
  return (
    <main>
      <Heading scene={shown} work={work} />
      <TryInput key={uri} scene={shown} trial={trial} />
      {diagram && (
        <Section title="State diagram" detail={diagram.title}>
          {"problem" in diagram ? (
            <p class="quiet">Not drawn: {diagram.problem}.</p>
          ) : (
            <StateDiagram diagram={diagram} />
          )}
        </Section>
      )}
      {(explanation ? [explanation] : further).map((each, index) => (
        <Reasons key={index} explanation={each} version={view.version} old={edited} />
      ))}
      <Run scene={earlier ?? shown} trial={trial} old={edited || earlier !== undefined} />
      <Questions questions={view.others ?? []} />
    </main>
  );
}

render(<Workbench />, document.body.appendChild(document.createElement("div")));
send({ type: "ready" });
