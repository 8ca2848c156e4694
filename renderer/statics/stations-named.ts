import { placesNamed } from '../../core/base/id-ranges.ts';
import type { BySide, Side } from '../../core/survey/survey.ts';

type Named = BySide<{ readonly ids: readonly string[] }>;

function onOneSide(stations: Named, text: string, sides: readonly Side[]): [Side, number[]] | undefined {
  const typed = text.trim().toLowerCase();
  const tries = [
    ...sides.map((side) => [side, typed] as const),
    ...sides.filter((side) => typed[0] === side[0]).map((side) => [side, typed.slice(1)] as const),
  ];
  return tries
    .map(([side, ids]): [Side, number[]] => [side, placesNamed(stations[side].ids, ids) ?? []])
    .find(([, places]) => places.length > 0);
}

/** By ids and ranges, such as "R 5, 7-9, S 2". An S or an R holds until the next. Undefined if a part names none. */
export function stationsNamed(stations: Named, text: string): BySide<number[]> | undefined {
  const found: BySide<number[]> = { source: [], receiver: [] };
  let sides: Side[] = ['source', 'receiver'];
  // An id may hold a comma of its own.
  for (const part of onOneSide(stations, text, sides) ? [text] : text.split(/[,;]/)) {
    const [side, places] = onOneSide(stations, part, sides) ?? [];
    if (!side) return undefined;
    found[side].push(...places!.filter((place) => !found[side].includes(place)));
    sides = [side, ...sides.filter((other) => other !== side)];
  }
  return found;
}
