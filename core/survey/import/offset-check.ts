// The offset word has no scalar, so it is an independent witness to the coordinates.
import { median, METRES_PER_FOOT } from '../../base/numbers.ts';
import { roughly } from '../../base/wording.ts';
import { spreadTraces } from '../../formats/segy/choose-layout.ts';
import type { BySide } from '../survey.ts';
import { readColumn } from './columns.ts';
import type { Findings } from './findings.ts';
import type { Points } from './placement.ts';
import { AGREEMENT, ratiosAre, shareNear, SMALLEST_TELLING_OFFSET } from './ratios.ts';
import type { Scan } from './scan.ts';

const SAMPLED_TRACES = 600;

type Positions = BySide<Pick<Points, 'x' | 'y' | 'ofTrace'>>;

/** For a sample of traces, the offset word over the distance between the positions. Tiny words tell nothing. */
export function offsetRatios(scan: Scan, { source, receiver }: Positions): number[] {
  const words = readColumn(scan, 'offset');
  return spreadTraces(scan.traceCount, SAMPLED_TRACES).flatMap((trace) => {
    const [s, r] = [source.ofTrace[trace], receiver.ofTrace[trace]];
    const word = Math.abs(words[trace]);
    const distance = s < 0 || r < 0 ? 0 : Math.hypot(source.x[s] - receiver.x[r], source.y[s] - receiver.y[r]);
    return word >= SMALLEST_TELLING_OFFSET && distance > 0 ? [word / distance] : [];
  });
}

/**
 * Warns when offsets and positions disagree, and proposes what would reconcile them. `unscaled` holds the coordinate
 * words as they stand, if the positions came from them. Returns whether enough agree for the others to be named.
 */
export function checkOffsets(
  scan: Scan,
  positions: Positions,
  unit: 'm' | 'ft',
  findings: Findings,
  unscaled?: Positions,
): boolean {
  const metresPerUnit = unit === 'ft' ? METRES_PER_FOOT : 1;
  const ratios = offsetRatios(scan, positions).map((ratio) => ratio * metresPerUnit);
  if (ratios.length === 0 || ratiosAre(ratios, 1)) return ratios.length > 0;
  findings.isDoubted = true;
  const disagreement = `The offsets in the trace headers (bytes 37-40) are typically ${roughly(median(ratios))} times the distances between the coordinates`;
  const wordRatios = unscaled ? offsetRatios(scan, unscaled) : [];
  const factor = 10 ** Math.round(Math.log10(median(wordRatios)));
  if (ratiosAre(wordRatios, factor)) {
    const scalar = Math.round(factor >= 1 ? factor : -1 / factor);
    findings.warn(
      `${disagreement}: the coordinate scalar (bytes 71-72) contradicts the offsets. They agree with a scalar of ` +
        `${scalar}; to use it, give --scalar ${scalar}.`,
      { scalar },
    );
  } else if (ratiosAre(ratios, METRES_PER_FOOT) || ratiosAre(ratios, 1 / METRES_PER_FOOT)) {
    const units = median(ratios) < 1 ? 'ft' : 'm';
    const cure = units === unit || !unscaled ? 'The coordinates are used.' : `If so, give --units ${units}.`;
    findings.warn(
      `${disagreement}, as if one were in feet and the other in metres. ${cure}`,
      unscaled && units !== unit ? { units } : {},
    );
  } else if (shareNear(ratios, 1, AGREEMENT) > 0.25) {
    findings.warn(
      'Many offsets in the trace headers (bytes 37-40) are not the distances between the coordinates. The coordinates are used; check them on the map.',
    );
    return true;
  } else {
    findings.warn(`${disagreement}, or scatter about that. The coordinates are used; check them on the map.`);
  }
  return false;
}
