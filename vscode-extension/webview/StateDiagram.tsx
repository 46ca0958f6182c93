/** A state diagram as SVG. dagre places the states, the arrows and their labels. */

import dagre from "@dagrejs/dagre";
import { useMemo } from "preact/hooks";
import type { Diagram } from "../src/protocol";

interface Point {
  x: number;
  y: number;
}

/** The size of a character of the diagram's font, in pixels. */
const LETTER = 7.3;
const LINE = 15;
const HEIGHT = 30;
const LOOP = 22;

const widthOf = (lines: string[]) => LETTER * Math.max(0, ...lines.map((line) => line.length));

/** A state's box also holds its loop, above it, and its last output, below. */
function layOut({ states, arrows }: Diagram, rankdir: "LR" | "TB") {
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ rankdir, nodesep: 20, edgesep: 14, ranksep: 36, marginx: 24, marginy: 6 });
  const boxes = states.map((state, id) => {
    const loop = arrows.find(({ source, target }) => source === id && target === id)?.labels ?? [];
    const ending = state.ending ? [`end → ${state.ending}`] : [];
    const body = Math.max(HEIGHT, widthOf([state.name]) + 18);
    const around = Math.max(loop.length && LOOP + LINE * loop.length, LINE * ending.length);
    const box = {
      width: Math.max(body, widthOf([...loop, ...ending])),
      height: HEIGHT + 2 * around,
      x: 0,
      y: 0,
    };
    graph.setNode(String(id), box);
    return { ...state, loop, ending, body, box };
  });
  const edges = arrows
    .filter(({ source, target }) => source !== target)
    .map((arrow) => {
      const size = { width: widthOf(arrow.labels) + 6, height: LINE * arrow.labels.length };
      const label = { ...size, labelpos: "c" as const, x: 0, y: 0, points: [] as Point[] };
      graph.setEdge(String(arrow.source), String(arrow.target), label);
      return { ...arrow, label };
    });
  dagre.layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return { boxes, edges, width, height };
}

type Box = ReturnType<typeof layOut>["boxes"][number];

/** Where a line from `towards` meets the rounded outline of a state. */
function rim({ box, body }: Box, towards: Point): Point {
  const straight = (body - HEIGHT) / 2;
  const x = Math.min(Math.max(towards.x, box.x - straight), box.x + straight);
  const scale = HEIGHT / 2 / Math.hypot(towards.x - x, towards.y - box.y);
  return { x: x + (towards.x - x) * scale, y: box.y + (towards.y - box.y) * scale };
}

/** A smooth line that cuts the corners at `points`. */
function curve(from: Box, points: Point[], to: Box): string {
  const start = rim(from, points[0] ?? to.box);
  const end = rim(to, points.at(-1) ?? from.box);
  const bends = points.map((point, index) => {
    const next = points[index + 1];
    const { x, y } = next ? { x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 } : end;
    return `Q${point.x} ${point.y} ${x} ${y}`;
  });
  return `M${start.x} ${start.y}${bends.join("")}`;
}

export function StateDiagram({ diagram }: { diagram: Diagram }) {
  const { boxes, edges, width, height } = useMemo(() => {
    const across = layOut(diagram, "LR");
    return across.width <= document.body.clientWidth * 1.2 ? across : layOut(diagram, "TB");
  }, [JSON.stringify(diagram)]);
  if (boxes.length === 0) return <p class="quiet">It matches no string.</p>;
  const name = (state: number) => boxes[state]?.name;
  const spoken = diagram.arrows.map(
    ({ source, target, labels }) => `${name(source)} to ${name(target)} on ${labels.join(", ")}`,
  );
  return (
    <div class="diagram">
      <svg
        viewBox={`0 0 ${width} ${height}`}
        width={width}
        style={{ minWidth: `${width * 0.7}px` }}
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
        {edges.map(({ source, target, label }, index) => {
          const [from, to] = [boxes[source], boxes[target]];
          return (
            from &&
            to && <path key={index} class="arrow" d={curve(from, label.points.slice(1, -1), to)} />
          );
        })}
        {edges.map(({ labels, label: { x, y, height } }, index) => (
          <Lines key={index} lines={labels} x={x} top={y - height / 2} />
        ))}
        {boxes.map((state) => (
          <State key={state.name} state={state} />
        ))}
      </svg>
    </div>
  );
}

function Lines({ lines, x, top }: { lines: string[]; x: number; top: number }) {
  return (
    <>
      {lines.map((line, index) => (
        <text key={index} class="label" x={x} y={top + LINE * (index + 0.5)}>
          {line}
        </text>
      ))}
    </>
  );
}

function State({ state: { name, initial, final, loop, ending, body, box } }: { state: Box }) {
  const outline = (inset: number) => (
    <rect
      x={inset - body / 2}
      y={inset - HEIGHT / 2}
      width={body - 2 * inset}
      height={HEIGHT - 2 * inset}
      rx={HEIGHT / 2 - inset}
    />
  );
  return (
    <g class="state" transform={`translate(${box.x} ${box.y})`}>
      {initial && <path class="arrow" d={`M${-body / 2 - 20} 0h20`} />}
      {loop.length > 0 && <path class="arrow" d={`M-6 ${1 - HEIGHT / 2}c-14-26 26-26 12 0`} />}
      {outline(0)}
      {final && outline(3)}
      <text>{name}</text>
      <Lines lines={loop} x={0} top={-HEIGHT / 2 - LOOP - LINE * loop.length} />
      <Lines lines={ending} x={0} top={HEIGHT / 2 + 2} />
    </g>
  );
}
