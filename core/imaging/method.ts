import type { z } from 'zod';
import type { Job } from '../base/job.ts';
import type { TableOptions } from '../formats/text/table.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import type { NearSurface } from '../near-surface/model.ts';
import type { Flow } from '../processing/flow.ts';
import type { Corrections } from '../survey/corrections.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';
import type { Checkpoints } from './checkpoint.ts';
import type { Figure } from './figure.ts';
import type { Section } from './section.ts';

export interface ImagingInput {
  readonly job: Job;
  /** The survey's traces, with the chosen statics. */
  readonly source: TraceSource;
  /** What the import found of each station: its depth and uphole time. */
  readonly details: OpenedSurvey['details'];
  /** The stations where they were recorded, whatever datum the statics move them to. */
  readonly recorded: Pick<OpenedSurvey, 'survey' | 'details'>;
  /** The unit of length in the survey's files. */
  readonly unit: OpenedSurvey['unit'];
  /** The model behind the statics. */
  readonly nearSurface?: NearSurface;
  /** How to read text tables. */
  readonly tables?: TableOptions;
  /** The user's velocities, else the iteration's. */
  readonly knownVelocity?: VelocityField;
  /** True when `knownVelocity` is the user's. */
  readonly velocityGiven: boolean;
  /** The known velocities, else ones picked on CMP gathers, which is why they come on request. */
  readonly velocity: () => Promise<VelocityField>;
  /** Gives sections that outlast a stopped run. `recipe` holds all that they depend on besides the source's traces. */
  readonly resume?: Checkpoints['open'];
}

export interface ImagingResult {
  /** What `--out` receives. */
  readonly image: Section;
  /** What `--gathers` receives. A method makes them when its `keepGathers` parameter is set. */
  readonly gathers?: Section;
  /** Sections of plain values, such as coherence, which are shown in colour and without gain. */
  readonly attributes?: readonly Section[];
  readonly figures?: readonly Figure[];
  /** Values that were derived or found, by parameter key and in the parameter's unit: the aperture, the best gamma. */
  readonly derived?: Readonly<Record<string, number | string>>;
  /** Velocities that the method picked. */
  readonly velocity?: VelocityField;
  /** The flow that the traces went through. `runImaging` adds it. */
  readonly flow?: Flow;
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
  /** What its result holds besides the image, so that the command can offer to write it. */
  readonly finds?: 'statics' | 'velocity';
  /** True when it takes the stations at their own elevations, so that vertical statics to a datum are left out. */
  fromGround?(parameters: z.output<Schema>): boolean;
  /** Flags, besides the survey and `--out`, for the example in its help. */
  readonly example?: string;
  run(input: ImagingInput, parameters: z.output<Schema>): Promise<ImagingResult>;
}

export function defineImagingMethod<Schema extends z.ZodObject>(method: ImagingMethod<Schema>): ImagingMethod<Schema> {
  return method;
}
