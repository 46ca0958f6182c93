/** Routes a data flow's edges: each value runs down a lane of its own, as far as its last reader. */

export interface Lane {
  column: number;
  first: number;
  last: number;
}

/** For each node that is read, by its index. A column is used again as soon as it is free. */
export function lanesOf(reads: number[][]): Map<number, Lane> {
  const lanes = new Map<number, Lane>();
  const busyUntil: number[] = [];
  for (const first of reads.keys()) {
    const last = reads.findLastIndex((sources) => sources.includes(first));
    if (last < 0) continue;
    const free = busyUntil.findIndex((row) => row <= first);
    const column = free < 0 ? busyUntil.length : free;
    busyUntil[column] = last;
    lanes.set(first, { column, first, last });
  }
  return lanes;
}
