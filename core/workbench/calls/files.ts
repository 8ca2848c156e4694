import { join } from 'node:path';
import { z } from 'zod';
import { describeParameters, parseParameters } from '../../base/parameters.ts';
import { resourceParameters } from '../../jobs/resources.ts';
import { defineCall } from '../service/call.ts';
import { checkOutputPath } from '../exports.ts';
import { listFolder } from '../service/folders.ts';
import { filePath, nothing, parameterValues } from './inputs.ts';

export const fileCalls = {
  /** For the file picker. Without a path: the folder that the service was started in. */
  listFolder: defineCall(z.strictObject({ path: z.string().optional() }), ({ path }) => listFolder(path)),

  recentProjects: defineCall(nothing, (_, { session }) => session.home.recentProjects()),

  forgetProject: defineCall(z.strictObject({ path: filePath }), ({ path }, { session }) =>
    session.home.forgetProject(path),
  ),

  resources: defineCall(nothing, (_, { session }) => ({
    fields: describeParameters(resourceParameters),
    values: session.home.resources(),
  })),

  /** They hold from the next job on. */
  saveResources: defineCall(parameterValues, (values, { session }) => {
    const { scratch } = parseParameters(resourceParameters, values);
    if (scratch) checkOutputPath(join(scratch, 'scratch'), []);
    return session.home.saveResources(values);
  }),

  /** What the window remembers between launches, such as its layout and theme. */
  preferences: defineCall(nothing, (_, { session }) => session.home.preferences()),

  /** Replaces the given keys, and keeps the others. */
  savePreferences: defineCall(z.record(z.string(), z.unknown()), (changes, { session }) =>
    session.home.savePreferences(changes),
  ),
};
