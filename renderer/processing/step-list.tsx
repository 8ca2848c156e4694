import { ArrowDown, ArrowUp, ChevronDown, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ParameterField } from '../../core/base/parameters.ts';
import type { Curve, FlowStep } from '../../core/processing/flow.ts';
import type { CallOutput } from '../../core/workbench/service/protocol.ts';
import { Button, IconButton } from '../controls/buttons.tsx';
import { TextInput } from '../controls/fields.tsx';
import { ParameterForm } from '../controls/parameter-form.tsx';
import { useProject } from '../state/project.ts';
import { useProcessing } from './draft.ts';

type Definition = CallOutput<'flowSteps'>[number];

/** Undefined unless it is pairs such as "0:40 1000:480" whose offsets rise. */
function readCurve(text: string, perMetre: number): Curve | undefined {
  const points = text
    .trim()
    .split(/[\s;]+/)
    .map((pair) => /^(\d+(?:\.\d*)?):(-?\d+(?:\.\d*)?)$/.exec(pair));
  if (points.includes(null)) return undefined;
  const curve = points.map((match) => [Number(match![1]) / perMetre, Number(match![2])] as const);
  return curve.every(([offset], k) => k === 0 || offset > curve[k - 1][0]) ? curve : undefined;
}

function CurveField({
  label,
  curve,
  onChange,
}: {
  label: string;
  curve: Curve;
  onChange: (curve: Curve) => void;
}): ReactNode {
  const { unit, perMetre } = useProject();
  return (
    <label className="stack curve-field">
      <span>
        {label} <span className="muted">({unit}:ms). Drag them on the gather, or click it to add one.</span>
      </span>
      <TextInput
        value={curve
          .map(([offset, ms]) => `${Number((offset * perMetre).toFixed(1))}:${Number(ms.toFixed(1))}`)
          .join(' ')}
        faultOf={(text) =>
          readCurve(text, perMetre) ? undefined : 'Give pairs such as 0:40 1000:480, with rising offsets.'
        }
        onChange={(text) => onChange(readCurve(text, perMetre)!)}
      />
    </label>
  );
}

interface StepProps {
  readonly step: FlowStep;
  readonly definition: Definition;
  /** What an emptied field goes back to. */
  readonly guess?: FlowStep;
  readonly onChange: (step: FlowStep) => void;
}

function StepFields({ step, definition, guess, onChange }: StepProps): ReactNode {
  const { unit } = useProject();
  const entries = Object.entries(definition.fields);
  const fields = entries.flatMap(([key, field]): ParameterField[] =>
    field.type === 'curve' ? [] : [{ ...field, key, flag: '', required: field.default === undefined }],
  );
  const defaults = Object.fromEntries(
    fields.flatMap(({ key, default: usual }) => (usual === undefined ? [] : [[key, usual]])),
  );
  const set = (values: object): void =>
    onChange({ ...step, values: { ...guess?.values, ...defaults, ...values } as FlowStep['values'] });
  return (
    <div className="step-fields stack">
      <p className="muted">{definition.summary}</p>
      {entries.map(
        ([key, { type, label }]) =>
          type === 'curve' && (
            <CurveField
              key={key}
              label={label}
              curve={step.values[key] as Curve}
              onChange={(curve) => set({ ...step.values, [key]: curve })}
            />
          ),
      )}
      <ParameterForm fields={fields} values={step.values} lengthUnit={unit} onChange={set} />
    </div>
  );
}

interface StepListProps {
  readonly steps: readonly FlowStep[];
  readonly definitions: readonly Definition[];
  readonly guessed: readonly FlowStep[];
  readonly onChange: (steps: readonly FlowStep[]) => void;
}

/** Each step with its switch and the reason for it. One at a time opens to its fields. */
export function StepList({ steps, definitions, guessed, onChange }: StepListProps): ReactNode {
  const open = useProcessing((state) => state.open);
  const move = (from: number, to: number): void => {
    onChange(steps.with(from, steps[to]).with(to, steps[from]));
    useProcessing.setState({ open: to });
  };
  return (
    <ol className="flow-steps scroll" aria-label="Steps of the flow">
      {steps.map((step, place) => {
        const definition = definitions.find(({ name }) => name === step.step)!;
        const { title } = definition;
        const isOpen = open === place;
        const change = (changed: FlowStep): void => onChange(steps.with(place, changed));
        return (
          <li key={place} data-enabled={step.enabled}>
            <div className="row">
              <input
                type="checkbox"
                aria-label={`Use ${title}`}
                checked={step.enabled}
                onChange={({ target }) => change({ ...step, enabled: target.checked })}
              />
              <Button
                variant="quiet"
                className="grow step-title"
                icon={isOpen ? ChevronDown : ChevronRight}
                aria-expanded={isOpen}
                title={definition.summary}
                onClick={() => useProcessing.setState({ open: isOpen ? undefined : place })}
              >
                {title}
              </Button>
              {isOpen && (
                <IconButton
                  icon={ArrowUp}
                  label="Apply earlier"
                  disabled={place === 0}
                  onClick={() => move(place, place - 1)}
                />
              )}
              {isOpen && (
                <IconButton
                  icon={ArrowDown}
                  label="Apply later"
                  disabled={place === steps.length - 1}
                  onClick={() => move(place, place + 1)}
                />
              )}
            </div>
            {step.reason && (step.enabled || isOpen) && <p className="muted step-reason">{step.reason}</p>}
            {isOpen && (
              <StepFields
                {...{ step, definition }}
                guess={guessed.find((each) => each.step === step.step)}
                onChange={change}
              />
            )}
          </li>
        );
      })}
    </ol>
  );
}
