function idsInRange(ids: readonly string[], first: string, last: string): number[] {
  const numbered =
    [first, last].every((end) => /^\d+(\.\d+)?$/.test(end)) && ids.every((id) => Number.isFinite(Number(id)));
  const ends = [first, last].map((end) => (numbered ? Number(end) : ids.indexOf(end))).sort((a, b) => a - b);
  const valueOf = (index: number): number => (numbered ? Number(ids[index]) : index);
  return ends[0] < 0 ? [] : [...ids.keys()].filter((index) => valueOf(index) >= ends[0] && valueOf(index) <= ends[1]);
}

/**
 * The places of the ids that a text such as "12, 20-30" names, or undefined if a part of it names none. A range goes by
 * value where all ids are numbers, and otherwise by their order.
 */
export function placesNamed(all: readonly string[], text: string): number[] | undefined {
  const ids = all.map((id) => id.toLowerCase());
  const named = (part: string): number[] => {
    const id = part.trim().toLowerCase();
    if (all.includes(part) || ids.includes(id)) return [all.includes(part) ? all.indexOf(part) : ids.indexOf(id)];
    // An id may hold a dash of its own, so each is tried as the one between the ends.
    const ranges = [...id.matchAll(/\s*[-–]\s*|\s+to\s+/g)].map(({ index, 0: dash }) =>
      idsInRange(ids, id.slice(0, index), id.slice(index + dash.length)),
    );
    return ranges.find((range) => range.length > 0) ?? [];
  };
  const parts = named(text).length ? [named(text)] : text.split(/[,;]/).map(named);
  return parts.every((part) => part.length > 0) ? [...new Set(parts.flat())].sort((a, b) => a - b) : undefined;
}
