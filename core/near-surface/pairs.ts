const NUMBER = /^\d+(\.\d*)?$|^\.\d+$/;

/** Reads a list such as `0:0, 200:120`, whose numbers are not negative. Nothing if the text is no such list. */
export function pairsOf(text: string, between: ':' | '-'): [number, number][] | undefined {
  const pairs = text.split(/[,;]/).map((pair) => pair.split(between).map((word) => word.trim()));
  if (!pairs.every((pair) => pair.length === 2 && pair.every((word) => NUMBER.test(word)))) return undefined;
  return pairs.map(([first, second]) => [Number(first), Number(second)]);
}
