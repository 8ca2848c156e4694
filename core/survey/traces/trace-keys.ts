import { indexRange } from '../../base/arrays.ts';
import { viewOf } from '../../formats/file-bytes.ts';
import { TRACE_FIELDS } from '../../formats/segy/trace-fields.ts';
import { readWord } from '../../formats/segy/words.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { visitTraces } from './read-traces.ts';

/**
 * Each trace's record and channel, as they were imported. It reads the files, unless the import changed the numbers.
 */
export function traceKeys({ keys, survey: { files, traceCount } }: OpenedSurvey): NonNullable<OpenedSurvey['keys']> {
  if (keys) return keys;
  const [record, channel] = [new Int32Array(traceCount), new Int32Array(traceCount)];
  visitTraces(files, indexRange(0, traceCount), ({ littleEndian }, bytes) => {
    const view = viewOf(bytes);
    return (trace, header) => {
      record[trace] = readWord(view, header, TRACE_FIELDS.record, littleEndian);
      channel[trace] = readWord(view, header, TRACE_FIELDS.channel, littleEndian);
    };
  });
  return { record, channel };
}
