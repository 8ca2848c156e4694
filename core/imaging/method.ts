import type { z } from 'zod';
import type { Job } from '../base/job.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import type { Corrections } from '../survey/corrections.ts';
import type { TraceSource } from '../survey/trace-source.ts';
import type { Figure } from './figure.ts';
import type { Section } from './section.ts';

export interface ImagingInput {
  readonly job: Job;
  /** The survey's traces, with the chosen statics. */
  readonly source: TraceSource;
  /** Rms velocities: the user's, else the iteration's, else picked from the data, which is why they come on request. */
  readonly velocity: () => Promise<VelocityField>;
}

export interface ImagingResult {
  /** What `--out` receives. */
  readonly image: Section;
  /** What `--gathers` receives. A method makes them when its `keepGathers` parameter is set. */
  readonly gathers?: Section;
  readonly figures?: readonly Figure[];
  /** Values that were derived or found, by parameter key and in the parameter's unit: the aperture, the best gamma. */
  readonly derived?: Readonly<Record<string, number | string>>;
  /** Velocities that the method picked. */
  readonly velocity?: VelocityField;
  /** Statics that the method found, those of the source included. They can become an iteration. */
  readonly corrections?: Corrections;
}

/** A line in methods.ts gives a method its command (`eomap NAME`), its form in the window and its reference page. */
export interface ImagingMethod<Schema extends z.ZodObject = z.ZodObject> {
  /** The command's name. */
  readonly name: string;
  /** A few words for menus. */
  readonly title: string;
  /** One sentence for help. */
  readonly summary: string;
  /** Its own parameters. The velocity, the statics and the output files are common to all methods. */
  readonly parameters: Schema;
  run(input: ImagingInput, parameters: z.output<Schema>): Promise<ImagingResult>;
}

export function defineImagingMethod<Schema extends z.ZodObject>(method: ImagingMethod<Schema>): ImagingMethod<Schema> {
  return method;
}
