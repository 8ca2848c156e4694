// What an export records in the text header of its SEG-Y, for people and for the next import.
import { flagOf } from '../../base/parameters.ts';
import { withReader } from '../../formats/file-bytes.ts';
import { decodeCards } from '../../formats/segy/text-header.ts';
import { TEXT_HEADER_BYTES } from '../../formats/trace-file.ts';
import type { DatumLevel, StaticPart } from '../corrections.ts';
import { levelInNotes } from '../tables/level-notes.ts';

/** One set of statics that went into the samples. */
export interface AppliedStep {
  readonly name: string;
  readonly parts: readonly StaticPart[];
  /** The statics of a few stations in ms, each under a key made from its position, to know the set by. */
  readonly probes: readonly (readonly [key: string, ms: number])[];
}

export interface History {
  /** Oldest first. */
  readonly steps: readonly AppliedStep[];
  readonly level?: DatumLevel;
  /** Whether bytes 99-102 hold statics that are still to be applied. */
  readonly hasPendingWords: boolean;
  /** Whether bytes 53-60 hold the datum that the applied statics put each station on. */
  readonly isOnDatum: boolean;
  /** Import options whose effect is now in the file, and those that it still needs. */
  readonly settled: Readonly<Record<string, string>>;
  readonly standing: Readonly<Record<string, string>>;
}

export const OPENING = 'EOMAP Workbench';
const CARDS = {
  pending: 'Bytes 99-102: source and receiver statics, still to be applied.',
  applied: 'Bytes 99-102: source and receiver statics, applied. 103-104: their total.',
  onDatum: 'Bytes 53-60: the datum that the traces are on.',
  settled: 'Settled:',
  standing: 'Import with:',
  step: 'Applied',
  probes: 'Check:',
  inherited: 'From the text header of the input:',
} as const;

const CARD_LENGTH = 76;
/** Leaves room for the input's own text. */
const MOST_STEPS = 4;

/** As many cards as the words need, each with the opening. */
function cardsOf(opening: string, words: readonly string[]): string[] {
  const cards: string[] = [];
  for (const word of words) {
    if (cards.length && cards.at(-1)!.length + word.length < CARD_LENGTH) cards[cards.length - 1] += ` ${word}`;
    else cards.push(`${opening} ${word}`);
  }
  return cards;
}

/** Text of the user's, made safe to follow an opening on one card. */
export function oneCard(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').replace(/\s+/g, ' ').slice(0, CARD_LENGTH);
}

/** All but the level, which `levelNotes` words. */
export function historyCards({ steps, hasPendingWords, isOnDatum, settled, standing }: History): string[] {
  const flags = (options: History['settled']): string[] =>
    Object.entries(options).map(([key, value]) => `${flagOf(key)} ${value}`);
  return [
    hasPendingWords ? CARDS.pending : CARDS.applied,
    ...(isOnDatum ? [CARDS.onDatum] : []),
    ...cardsOf(CARDS.settled, flags(settled)),
    ...cardsOf(CARDS.standing, flags(standing)),
    ...steps.slice(-MOST_STEPS).flatMap(({ name, parts, probes }) => [
      oneCard(`${CARDS.step} (${parts.join(' ')}): ${name}`),
      ...cardsOf(
        CARDS.probes,
        probes.map((probe) => probe.join('=')),
      ),
    ]),
  ];
}

/** A text header's cards without their numbers: those that an export wrote, and the others that say anything. */
export function splitText(text: readonly string[]): { own: string[]; inherited: string[] } {
  const cards = text
    .map((card) => card.replace(/^C ?\d{0,2}(?: |$)/i, '').trim())
    .filter((card) => card && !/^(SEG[ -]Y[ _]REV|END (TEXTUAL|EBCDIC))/i.test(card));
  const isOwn = cards[0]?.startsWith(OPENING) && (cards.includes(CARDS.pending) || cards.includes(CARDS.applied));
  if (!isOwn) return { own: [], inherited: cards };
  const end = cards.includes(CARDS.inherited) ? cards.indexOf(CARDS.inherited) : cards.length;
  return { own: cards.slice(0, end), inherited: cards.slice(end + 1) };
}

/** The export's cards, then as many of the input's as there is room for. */
export function joinText(own: readonly string[], inherited: readonly string[], room: number): string[] {
  if (inherited.length === 0) return [...own];
  const cards = [...own, CARDS.inherited, ...inherited.map((card) => card.slice(0, CARD_LENGTH))];
  return cards.length <= room ? cards : [...cards.slice(0, room - 1), `(and ${cards.length - room + 1} more lines)`];
}

/** Undefined for a file that no export of this product wrote. */
export function readHistory(path: string): History | undefined {
  const { own } = splitText(decodeCards(withReader(path, (reader) => reader.read(0, TEXT_HEADER_BYTES))));
  if (own.length === 0) return undefined;
  const optionsAfter = (opening: string): Record<string, string> =>
    Object.fromEntries(
      own
        .filter((card) => card.startsWith(opening))
        .flatMap((card) => [...card.matchAll(/--(\S+) (\S+)/g)])
        .map(([, flag, value]) => [flag.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase()), value]),
    );
  const steps: (AppliedStep & { probes: [string, number][] })[] = [];
  for (const card of own) {
    const [, parts, name] = new RegExp(`^${CARDS.step} \\(([a-z ]*)\\): ?(.*)`).exec(card) ?? [];
    if (parts) steps.push({ name, parts: parts.split(' ') as StaticPart[], probes: [] });
    if (!card.startsWith(CARDS.probes)) continue;
    for (const [, key, ms] of card.matchAll(/(\w+)=(-?[\d.]+)/g)) steps.at(-1)?.probes.push([key, Number(ms)]);
  }
  return {
    steps,
    level: levelInNotes(own.slice(1)),
    hasPendingWords: own.includes(CARDS.pending),
    isOnDatum: own.includes(CARDS.onDatum),
    settled: optionsAfter(CARDS.settled),
    standing: optionsAfter(CARDS.standing),
  };
}
