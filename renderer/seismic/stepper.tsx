import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { clamp } from '../../core/base/numbers.ts';
import { IconButton } from '../controls/buttons.tsx';
import { Slider, TextInput } from '../controls/fields.tsx';
import { parseNumber } from '../controls/format.ts';
import { useKeys } from '../controls/use-keys.ts';

interface StepperProps {
  /** What is stepped through, such as "shot". */
  readonly noun: string;
  readonly count: number;
  readonly place: number;
  readonly onChange: (place: number) => void;
  readonly nameAt: (place: number) => string;
  /** The keys for back and on. With Shift they go ten at a time. */
  readonly keys?: readonly [string, string];
  readonly slider?: boolean;
}

/** The place with that name or, for a number, the one whose name is nearest. */
export function placeNamed(text: string, count: number, nameAt: (place: number) => string): number | undefined {
  const names = Array.from({ length: count }, (_, place) => nameAt(place).toLowerCase());
  const exact = names.indexOf(text.trim().toLowerCase());
  if (exact >= 0) return exact;
  const misses = names.map((name) => Math.abs((parseNumber(name) ?? NaN) - (parseNumber(text) ?? NaN)));
  const nearest = misses.reduce((best, miss, place) => (miss < (misses[best] ?? Infinity) ? place : best), -1);
  return nearest < 0 ? undefined : nearest;
}

export function Stepper({
  noun,
  count,
  place,
  onChange,
  nameAt,
  keys = ['ArrowLeft', 'ArrowRight'],
  slider,
}: StepperProps): ReactNode {
  const step = (by: number) => (event: { shiftKey: boolean }) =>
    onChange(clamp(place + by * (event.shiftKey ? 10 : 1), 0, count - 1));
  useKeys({ [keys[0]]: step(-1), [keys[1]]: step(1) });
  const find = (text: string): number | undefined => placeNamed(text, count, nameAt);
  const name = count ? nameAt(place) : '';
  return (
    <span className="stepper">
      <IconButton icon={ChevronLeft} label={`Previous ${noun}`} disabled={place <= 0} onClick={step(-1)} />
      <TextInput
        aria-label={`Go to ${noun}`}
        style={{ minWidth: `calc(${name.length}ch + 16px)` }}
        value={name}
        faultOf={(text) => (find(text) === undefined ? `There is no such ${noun}.` : undefined)}
        onChange={(text) => onChange(find(text)!)}
      />
      <IconButton icon={ChevronRight} label={`Next ${noun}`} disabled={place >= count - 1} onClick={step(1)} />
      {slider && count > 1 && (
        <Slider
          label={`Scroll to ${noun}`}
          hideLabel
          width={56}
          min={0}
          max={count - 1}
          value={place}
          onChange={onChange}
        />
      )}
    </span>
  );
}
