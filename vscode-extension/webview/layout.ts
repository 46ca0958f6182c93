/** The geometry of a state diagram. dagre places the states, the arrows and their labels. */

import dagre from "@dagrejs/dagre";
import type { Diagram } from "../src/protocol";

interface Point {
  x: number;
  y: number;
}

/** Lines of text, by their centre. */
export interface Label extends Point {
  lines: string[];
  width: number;
  height: number;
}

export interface Layout {
  width: number;
  height: number;
  states: (Diagram["states"][number] & Point & { width: number })[];
  /** SVG paths. */
  arrows: string[];
  labels: Label[];
}

/** The size of a character of the diagram's font, in pixels. */
const LETTER = 7.3;
export const LINE = 15;
export const STATE = 30;
const LOOP = 24;

function label(lines: string[]): Label {
  const width = LETTER * Math.max(0, ...lines.map((line) => line.length)) + 4;
  return { lines, width, height: LINE * lines.length, x: 0, y: 0 };
}

/** From left to right if that nearly fits into `room`; else whichever way is narrower. */
export function layOut(diagram: Diagram, room: number): Layout {
  const across = directed(diagram, "LR");
  if (across.width <= room * 1.25) return across;
  const down = directed(diagram, "TB");
  return down.width < across.width ? down : across;
}

/** A state's loop and its last output stand on its two sides that the arrows leave free. */
function directed({ states, arrows }: Diagram, rankdir: "LR" | "TB"): Layout {
  const across = rankdir === "LR";
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({
    rankdir,
    nodesep: 16,
    edgesep: 14,
    ranksep: across ? 32 : 24,
    marginx: 24,
    marginy: 4,
  });
  const boxes = states.map((state, id) => {
    const loop = label(
      arrows.find(({ source, target }) => source === id && target === id)?.labels ?? [],
    );
    const ending = label(state.ending ? [`end → ${state.ending}`] : []);
    const width = Math.max(STATE, label([state.name]).width + 14);
    const margin = loop.height + ending.height ? LOOP : 0;
    const size = across
      ? {
          width: Math.max(width, loop.width, ending.width),
          height: STATE + 2 * (margin + Math.max(loop.height, ending.height)),
        }
      : {
          width: width + 2 * (margin + Math.max(loop.width, ending.width)),
          height: Math.max(STATE, loop.height),
        };
    const box = { ...size, x: 0, y: 0 };
    graph.setNode(String(id), box);
    return { state, loop, ending, width, box };
  });
  const edges = arrows
    .filter(({ source, target }) => source !== target)
    .map(({ source, target, labels }) => {
      const edge = { ...label(labels), labelpos: "c" as const, points: [] as Point[] };
      graph.setEdge(String(source), String(target), edge);
      return { source, target, edge };
    });
  dagre.layout(graph);

  const { width = 0, height = 0 } = graph.graph();
  const placed = boxes.map(({ state, width, box: { x, y } }) => ({ ...state, width, x, y }));
  const paths: string[] = [];
  const labels: Label[] = edges.map(({ edge }) => edge);
  for (const { source, target, edge } of edges) {
    const [from, to, inner] = [placed[source], placed[target], edge.points.slice(1, -1)];
    if (from && to)
      paths.push(curve([rim(from, inner[0] ?? to), ...inner, rim(to, inner.at(-1) ?? from)]));
  }
  for (const {
    state,
    loop,
    ending,
    width,
    box: { x, y },
  } of boxes) {
    const [left, right, top] = [x - width / 2, x + width / 2, y - STATE / 2];
    if (state.initial) paths.push(`M${left - 20} ${y}h20`);
    if (loop.height)
      paths.push(
        across
          ? `M${x - 6} ${top + 1}c-14-26 26-26 12 0`
          : `M${right - 1} ${y - 6}c26-14 26 26 0 12`,
      );
    labels.push(
      across
        ? { ...loop, x, y: top - LOOP - loop.height / 2 }
        : { ...loop, x: right + LOOP + loop.width / 2, y },
      across
        ? { ...ending, x, y: y + STATE / 2 + 10 }
        : { ...ending, x: left - (state.initial ? LOOP : 4) - ending.width / 2, y },
    );
  }
  return {
    width,
    height,
    states: placed,
    arrows: paths,
    labels: labels.filter(({ height }) => height),
  };
}

/** Where a line from `towards` meets the rounded outline of a state. */
function rim(state: Point & { width: number }, towards: Point): Point {
  const straight = (state.width - STATE) / 2;
  const x = Math.min(Math.max(towards.x, state.x - straight), state.x + straight);
  const scale = STATE / 2 / Math.hypot(towards.x - x, towards.y - state.y);
  return { x: x + (towards.x - x) * scale, y: state.y + (towards.y - state.y) * scale };
}

/** A line with rounded corners. It stays close to `points`, since a label sits on one of them. */
function curve(points: Point[]): string {
  const near = (corner: Point, other: Point) => {
    const part = Math.min(0.5, 16 / Math.hypot(other.x - corner.x, other.y - corner.y));
    return `${corner.x + (other.x - corner.x) * part} ${corner.y + (other.y - corner.y) * part}`;
  };
  const pieces = points.map((point, index) => {
    const [before, after, here] = [points[index - 1], points[index + 1], `${point.x} ${point.y}`];
    if (!before) return `M${here}`;
    return after ? `L${near(point, before)}Q${here} ${near(point, after)}` : `L${here}`;
  });
  return pieces.join("");
}
