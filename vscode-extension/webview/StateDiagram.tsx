/** A state diagram as SVG. A large one is shown whole at first, and can be enlarged. */

import { useMemo, useState } from "preact/hooks";
import type { Diagram } from "../src/protocol";
import { type Label, type Layout, LINE, layOut, STATE } from "./layout";

export function StateDiagram({ diagram }: { diagram: Diagram }) {
  const [enlarged, setEnlarged] = useState(false);
  const room = document.body.clientWidth;
  // Each move of the cursor brings an equal diagram in a new object.
  const layout = useMemo(() => layOut(diagram, room), [JSON.stringify(diagram), room]);
  const { width, height, states, arrows, labels } = layout;
  if (states.length === 0) return <p class="quiet">It matches no string.</p>;
  const spoken = diagram.arrows.map(
    ({ source, target, labels }) =>
      `${states[source]?.name} to ${states[target]?.name} on ${labels.join(", ")}`,
  );
  return (
    <>
      {width > room * 1.25 && (
        <button type="button" class="link" onClick={() => setEnlarged(!enlarged)}>
          {enlarged ? "Show whole" : "Enlarge"}
        </button>
      )}
      <div class={enlarged ? "diagram" : "diagram whole"}>
        <svg
          viewBox={`0 0 ${width} ${height}`}
          width={width}
          role="img"
          aria-label={spoken.join("; ")}
        >
          <marker
            id="tip"
            viewBox="0 0 8 8"
            refX="8"
            refY="4"
            markerWidth="7"
            markerHeight="7"
            orient="auto"
          >
            <path class="tip" d="M0 0 8 4 0 8z" />
          </marker>
          {arrows.map((path) => (
            <path key={path} class="arrow" d={path} />
          ))}
          {labels.map((label, index) => (
            <Lines key={index} {...label} />
          ))}
          {states.map((state) => (
            <State key={state.name} {...state} />
          ))}
        </svg>
      </div>
    </>
  );
}

function Lines({ lines, x, y, width, height }: Label) {
  return (
    <g class="label" transform={`translate(${x} ${y - height / 2})`}>
      <rect x={-width / 2} width={width} height={height} />
      {lines.map((line, index) => (
        <text key={index} y={LINE * (index + 0.5)}>
          {line}
        </text>
      ))}
    </g>
  );
}

function State({ name, final, x, y, width }: Layout["states"][number]) {
  const outline = (inset: number) => (
    <rect
      x={inset - width / 2}
      y={inset - STATE / 2}
      width={width - 2 * inset}
      height={STATE - 2 * inset}
      rx={STATE / 2 - inset}
    />
  );
  return (
    <g class="state" transform={`translate(${x} ${y})`}>
      {outline(0)}
      {final && outline(3)}
      <text>{name}</text>
    </g>
  );
}
