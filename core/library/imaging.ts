import { constants, copyFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import type { z } from 'zod';
import { explainFileError, InputError } from '../base/errors.ts';
import { Scratch } from '../jobs/scratch.ts';
import { exportSection } from '../imaging/export.ts';
import type { ImagingResult } from '../imaging/method.ts';
import { imagingMethodNamed } from '../imaging/methods.ts';
import { filesNamedIn, type sharedImagingParameters } from '../imaging/parameters.ts';
import { runImaging } from '../imaging/run.ts';
import { bytesOf, readSectionTraces, traceCountOf, type Section as SectionFile } from '../imaging/section.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import type { Basis, GivenFlow } from '../workbench/solving/flows.ts';
import { imageNotes, splitShared } from '../workbench/imaging.ts';
import { givenIn } from './requests.ts';
import { warnerOf, withJob, type RunOptions } from './run.ts';

/** The flags that all imaging commands share, and those of the method. */
export type ImageRequest = Omit<z.input<typeof sharedImagingParameters>, 'flow'> & {
  readonly flow?: GivenFlow;
} & Readonly<Record<string, unknown>>;

/** `method` is the name of an imaging command, such as "migrate". */
export type Imager = (method: string, request?: ImageRequest, run?: RunOptions) => Promise<Image>;

/** A section, a volume or a set of gathers. Its samples stay on disk until they are read. */
export interface Section {
  readonly name: string;
  readonly traces: number;
  readonly samples: number;
  /** Of `start` and `interval`: two-way time or depth, down from the datum. */
  readonly unit: 'ms' | 'm';
  readonly start: number;
  readonly interval: number;
  /** Elevation in metres, where the datum is flat. */
  readonly datum?: number;
  /** Positions in metres, row by row, each with a trace for each of `offsets`. Absent for shot records. */
  readonly grid?: {
    readonly columns: number;
    readonly rows: number;
    readonly x: Float64Array;
    readonly y: Float64Array;
    readonly offsets?: Float64Array;
  };
  /** Whole traces end to end, counted from 0. By default, all from `first` on. */
  read(first?: number, count?: number): Float32Array;
  /** As SEG-Y. */
  write(path: string): Promise<void>;
}

export interface Image {
  readonly image: Section;
  /** With `keepGathers`. */
  readonly gathers?: Section;
  /** Such as coherence. */
  readonly attributes: readonly Section[];
  /** Values that the method chose or found, named and measured as their parameters are. */
  readonly derived: Readonly<Record<string, number | string>>;
  /** Rms velocities in m/s, if the method picked them. */
  readonly velocities?: readonly { x: number; y: number; timesMs: number[]; velocities: number[] }[];
  /** Frees the samples' scratch files, as the end of the process does. Those in a project's cache stay. */
  close(): void;
  [Symbol.dispose](): void;
}

export interface ImageOrigin {
  readonly method: string;
  /** What no export may overwrite. */
  readonly inputs: readonly string[];
  /** For the text header of an export. */
  readonly notes: readonly string[];
  readonly run: RunOptions;
  readonly release?: () => void;
}

type Made = Pick<ImagingResult, 'image' | 'gathers' | 'attributes' | 'derived' | 'velocity'>;

export function imageOf(made: Made, { method, inputs, notes, run, release }: ImageOrigin): Image {
  let isClosed = false;
  const close = (): void => {
    isClosed = true;
    release?.();
  };
  const sectionOf = (section: SectionFile): Section => {
    const { name, axis, layout, datum } = section;
    const [traces, scale] = [traceCountOf(section), axis.domain === 'time' ? 1000 : 1];
    const whileOpen = (): SectionFile => {
      if (isClosed) throw new InputError(`"${name}" has been closed. Read or write it before that.`);
      return section;
    };
    return {
      name,
      traces,
      samples: axis.samples,
      unit: axis.domain === 'time' ? 'ms' : 'm',
      start: scale * axis.start,
      interval: scale * axis.interval,
      datum,
      ...(layout.kind === 'grid' && {
        grid: {
          columns: layout.columns,
          rows: layout.rows,
          x: layout.x.slice(),
          y: layout.y.slice(),
          offsets: layout.offsets?.slice(),
        },
      }),
      read(first = 0, count = traces - first) {
        if (![first, count].every((value) => Number.isInteger(value) && value >= 0) || first + count > traces)
          throw new InputError(`"${name}" has traces 0 to ${traces - 1}, so ${count} from ${first} cannot be read.`);
        return readSectionTraces(whileOpen(), first, count);
      },
      write: (path) =>
        withJob(run, (job) => exportSection(job, whileOpen(), path, inputs, [`eomap ${method}`, ...notes])),
    };
  };
  return {
    image: sectionOf(made.image),
    gathers: made.gathers && sectionOf(made.gathers),
    attributes: (made.attributes ?? []).map(sectionOf),
    derived: made.derived ?? {},
    velocities: made.velocity?.map(({ x, y, times, velocities }) => ({
      x,
      y,
      timesMs: times.map((time) => 1000 * time),
      velocities: [...velocities],
    })),
    close,
    [Symbol.dispose]: close,
  };
}

/** Holds the scratch of images that are still open. */
const unreleased = new Set<Scratch>();
const releaseAll = (): void => unreleased.forEach((scratch) => scratch.remove());

/** Images without a project. A job's scratch ends with it, so the sections move to scratch of their own. */
export async function imageSurvey(
  opened: OpenedSurvey,
  name: string,
  request: ImageRequest,
  run: RunOptions,
  { solvedVelocity, ...basis }: Basis & { readonly solvedVelocity?: VelocityField } = {},
): Promise<Image> {
  const [method, values] = [imagingMethodNamed(name), givenIn(request)];
  const scratch = new Scratch(run.scratch ?? tmpdir(), warnerOf(run));
  const release = (): void => {
    if (unreleased.delete(scratch)) scratch.remove();
    if (unreleased.size === 0) process.off('exit', releaseAll);
  };
  const keep = (section: SectionFile): SectionFile => {
    const path = scratch.newFile(bytesOf(section));
    try {
      copyFileSync(section.path, path, constants.COPYFILE_FICLONE);
    } catch (error) {
      throw explainFileError(error, 'write', path);
    }
    return { ...section, path };
  };
  if (unreleased.size === 0) process.on('exit', releaseAll);
  unreleased.add(scratch);
  try {
    const made = await withJob(run, async (job) => {
      const { options, own } = await splitShared(job, opened, undefined, basis, values);
      const { image, gathers, attributes, ...rest } = await runImaging(job, method, opened, own, {
        ...options,
        solvedVelocity,
      });
      return { ...rest, image: keep(image), gathers: gathers && keep(gathers), attributes: attributes?.map(keep) };
    });
    const notes = imageNotes(made, basis.corrections ? 'a solve' : 'none', basis.corrections);
    return imageOf(made, {
      method: name,
      notes,
      inputs: [...opened.inputs, ...filesNamedIn(method, values)],
      run,
      release,
    });
  } catch (error) {
    release();
    throw error;
  }
}
