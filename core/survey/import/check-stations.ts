// The checks that need the finished stations.
import { numbered } from '../../base/wording.ts';
import { METRES_PER, type LengthUnit } from '../../formats/text/units.ts';
import type { OpenedSurvey, StationDetails } from '../opened-survey.ts';
import { SIDES, type BySide, type Geometry } from '../survey.ts';
import type { Findings } from './findings.ts';
import { checkHoles, checkRelief } from './heights.ts';
import { checkHeaderNumbers, checkTableNames } from './keys.ts';
import { checkOffsetMisfits } from './offset-misfits.ts';
import type { Points } from './placement.ts';
import type { Scan } from './scan.ts';
import { unevenStatics } from './station-words.ts';
import { warnOfUnusedWords } from './timing.ts';

interface Imported {
  readonly scan: Scan;
  readonly points: BySide<Points>;
  readonly geometry: Geometry;
  readonly details: BySide<StationDetails>;
  readonly offsetUnit?: LengthUnit;
  readonly geometryFrom: OpenedSurvey['geometryFrom'];
}

export function checkStations(
  { scan, points, geometry, details, offsetUnit, geometryFrom }: Imported,
  findings: Findings,
): void {
  if (offsetUnit) checkOffsetMisfits(scan, geometry, details.receiver.ids, METRES_PER[offsetUnit], findings);
  if (geometryFrom === 'table') checkTableNames(details, findings);
  checkHoles(details.source, findings);
  // A stack or a model keeps whatever its traces had in their headers, and none of it matters any more.
  if (!geometry.offset.some(Boolean)) return;
  if (geometryFrom === 'headers') checkHeaderNumbers(scan, geometry.live, points, geometry.stations, findings);
  checkRelief(geometry, details, findings);
  warnOfUnusedWords(scan, findings);
}

export function warnOfUnevenStatics(
  scan: Scan,
  { stations }: Geometry,
  details: BySide<StationDetails>,
  findings: Findings,
): void {
  for (const side of SIDES) {
    const ids = unevenStatics(scan, side, stations[side]).map((station) => details[side].ids[station]);
    if (ids.length === 0) continue;
    findings.warn(
      `The traces of ${numbered(side, ids)} differ in their ${side} static (bytes 99-102). As field statics, each station gets a mean.`,
    );
  }
}
