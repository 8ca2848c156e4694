export interface TreeNode {
  readonly id: number;
  readonly parent: number | null;
}

export interface LanePlace {
  readonly lane: number;
  /** The parent's place in the list; -1 for the root. */
  readonly parentRow: number;
}

/**
 * Lays out a tree whose rows are in order of age. A first child stays in its parent's lane, so a chain of any length
 * takes one. A later child takes the first lane that is clear all the way from its parent.
 */
export function lanesOf(nodes: readonly TreeNode[]): LanePlace[] {
  const rowOf = new Map(nodes.map(({ id }, row) => [id, row]));
  const firstChildRow = new Map(nodes.map(({ parent }, row) => [parent, row] as const).reverse());
  /** The last row that each lane is known to need. */
  const takenUntil: number[] = [];
  const places: LanePlace[] = [];
  nodes.forEach(({ id, parent }, row) => {
    const parentRow = rowOf.get(parent ?? -1) ?? -1;
    const continues = parentRow >= 0 && firstChildRow.get(parent) === row;
    const clear = takenUntil.findIndex((until) => until < parentRow);
    const lane = continues ? places[parentRow].lane : clear < 0 ? takenUntil.length : clear;
    takenUntil[lane] = firstChildRow.get(id) ?? row;
    places.push({ lane, parentRow });
  });
  return places;
}
