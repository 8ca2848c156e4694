// A flow as a YAML file: a list of steps, each with its name and fields.
import { isMap, isNode, isSeq, LineCounter, parseDocument } from 'yaml';
import { InputError } from '../base/errors.ts';
import { faultAt, readText } from '../formats/text/decode.ts';
import type { Survey } from '../survey/survey.ts';
import { checkFlow, folded, spellingOf, type GivenStep } from './check-flow.ts';
import type { Flow, FlowStep, StepValue } from './flow.ts';
import { stepNamed } from './steps/index.ts';

const EXAMPLE = 'Begin each step with a line such as "- step: agc", and indent its fields under it by two spaces.';

function valueText(value: StepValue): string {
  return typeof value === 'object' ? `[${value.map((point) => `[${point.join(', ')}]`).join(', ')}]` : String(value);
}

const comment = (text: string): string => `# ${text.replace(/[\p{Cc}\s]+/gu, ' ')}`;

function stepLines({ step, values, reason }: FlowStep): string[] {
  const lines = Object.entries(values).map(([key, value]) => {
    const { type, unit = type === 'curve' ? 'm, ms' : '' } = stepNamed(step).fields[key];
    return `  ${spellingOf(key)}: ${valueText(value)}${unit && ` # ${unit}`}`;
  });
  return [...(reason ? [comment(reason)] : []), `- step: ${step}`, ...lines];
}

/** A step that is off takes one line, and keeps its place and values. */
function offLine({ step, values, reason }: FlowStep): string {
  const fields = Object.entries(values).map(([key, value]) => `, ${spellingOf(key)}: ${valueText(value)}`);
  return `- { step: ${step}, enabled: false${fields.join('')} }${reason ? ` ${comment(reason)}` : ''}`;
}

export function flowText({ steps }: Flow, origin: string): string {
  const blocks = steps.map((step, k) =>
    step.enabled ? `\n${stepLines(step).join('\n')}` : `${k === 0 || steps[k - 1].enabled ? '\n' : ''}${offLine(step)}`,
  );
  const opening = [
    `Processing flow: ${origin}.`,
    'Steps run from the top, before statics. Edit it, and give it to --flow.',
  ];
  return [...opening.map(comment), ...(steps.length > 0 ? blocks : ['[]']), ''].join('\n');
}

export function readFlow(path: string, survey: Survey): Flow {
  const file = readText(path);
  const counter = new LineCounter();
  // Text that has been through a web page or a word processor has spaces and dashes that only look plain.
  const text = file.lines
    .join('\n')
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/[\u2013\u2212]/g, '-');
  const document = parseDocument(text, { lineCounter: counter, prettyErrors: false, stringKeys: true });
  const lineOf = (node: unknown): number => counter.linePos((isNode(node) && node.range?.[0]) || 0).line;
  const [error] = document.errors;
  if (error) throw faultAt(file, counter.linePos(error.pos[0]).line, `${error.message.replace(/\.$/, '')}. ${EXAMPLE}`);
  const list = document.contents;
  if (list === null) throw new InputError(`${path} has no steps. ${EXAMPLE} For no processing, give --flow none.`);
  if (!isSeq(list)) throw faultAt(file, lineOf(list), `a flow is a list of steps. ${EXAMPLE}`);
  const steps = list.items.map((item, index): GivenStep => {
    if (!isMap(item)) throw faultAt(file, lineOf(item), `step ${index + 1} has no fields. ${EXAMPLE}`);
    let entries: [string, unknown][];
    try {
      entries = Object.entries(item.toJS(document) as object);
    } catch {
      throw faultAt(
        file,
        lineOf(item),
        `step ${index + 1} refers to an anchor that cannot be used. Write its values out.`,
      );
    }
    const {
      step,
      enabled,
      values = [],
    } = Object.groupBy(entries, ([key]) => ['step', 'enabled'].find((own) => own === folded(key)) ?? 'values');
    return { step: step?.[0][1], enabled: enabled && (enabled[0][1] ?? ''), values: Object.fromEntries(values) };
  });
  return checkFlow({ steps }, survey, (index, field) => {
    const item = list.items[index];
    const pair = isMap(item) && item.items.find(({ key }) => folded(key) === folded(field));
    return `${path}, line ${lineOf(pair ? pair.key : item)}`;
  });
}
