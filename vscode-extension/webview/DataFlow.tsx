/** One run as a column of steps, with an arrow from each value to the steps that read it. */

import type { Flow, FlowNode } from "../src/protocol";
import { Cells } from "./Cells";
import { Link } from "./elements";
import { type Lane, lanesOf } from "./lanes";

/** Pixels from the top of a step to where arrows enter it, and to where its value leaves. */
const ENTRY = 13;
const EXIT = 24;
const WIDEST_LANES = 90;

export function DataFlow({ flow }: { flow: Flow }) {
  const lanes = [...lanesOf(flow.nodes.map((node) => node.reads)).values()];
  return (
    <>
      {flow.nodes.length === 0 && <p class="quiet">No value flows here in this run.</p>}
      <ol class="plain flow">
        {flow.nodes.map((node, row) => (
          <li key={row}>
            <Edges row={row} reads={node.reads} lanes={lanes} />
            <Step node={node} />
          </li>
        ))}
      </ol>
      {flow.omitted > 0 && <p class="quiet">{flow.omitted} more steps and marks are left out.</p>}
    </>
  );
}

function Edges({ row, reads, lanes }: { row: number; reads: number[]; lanes: Lane[] }) {
  const columns = Math.max(0, ...lanes.map((lane) => lane.column + 1));
  const pitch = Math.min(9, WIDEST_LANES / columns);
  const right = columns * pitch + 10;
  return (
    <div class="edges" style={{ width: `${right}px` }}>
      <svg aria-hidden="true">
        {lanes
          .filter(({ first, last }) => first <= row && row <= last)
          .map(({ column, first, last }) => {
            const x = right - 14 - column * pitch;
            return (
              <g key={first}>
                {row === first && <path d={`M${right} ${EXIT}H${x + 5}q-5 0-5 5`} />}
                {row < last && <line x1={x} x2={x} y1={row === first ? EXIT + 5 : 0} y2="100%" />}
                {reads.includes(first) && <path d={`M${x} 0V${ENTRY - 5}q0 5 5 5H${right}`} />}
              </g>
            );
          })}
        {reads.length > 0 && <path class="tip" d={`M${right} ${ENTRY}l-5-3v6z`} />}
      </svg>
    </div>
  );
}

/** None is green: that a test passes in one run verifies nothing. */
const OUTCOMES: Partial<Record<FlowNode["kind"], [held: string, failed: string]>> = {
  assert: ["passes", "stops"],
  call: ["returns", "stops"],
  prove: ["holds in this run", "fails"],
  branch: ["entered", "skipped"],
};

function Step({ node }: { node: FlowNode }) {
  const held = "literal" in node && node.literal === "true";
  const outcome = OUTCOMES[node.kind]?.[held ? 0 : 1];
  const bound = node.kind === "binding" && (node.name === "return" ? "returned" : node.name);
  return (
    <div class={`step ${node.kind}`}>
      <div class="row">
        <Link range={node.range} uri={node.uri}>
          <code>
            {node.kind === "input" && "input "}
            {node.kind !== "binding" && <b>{node.name}</b>}
            {node.kind === "assignment" && " := "}
            {node.kind !== "input" && node.source}
          </code>
        </Link>
        {"cells" in node ? (
          <span class="quiet length">
            {bound && `${bound}, `}length {node.length}
          </span>
        ) : node.kind === "raise" ? (
          <span class="badge fails">raises {node.literal}</span>
        ) : outcome ? (
          <span class={`badge ${held || node.kind === "branch" ? "neutral" : "fails"}`}>
            {outcome}
          </span>
        ) : (
          <code class="scalar">
            {bound} = {node.literal}
          </code>
        )}
      </div>
      {"cells" in node && <Cells strip={node} />}
    </div>
  );
}
