import { z } from 'zod';
import { defineCall } from '../call.ts';
import { listFolder } from '../folders.ts';
import { filePath, nothing } from './inputs.ts';

export const fileCalls = {
  /** For the file picker. Without a path: the folder that the service was started in. */
  listFolder: defineCall(z.strictObject({ path: z.string().optional() }), ({ path }) => listFolder(path)),

  recentProjects: defineCall(nothing, (_, { session }) => session.home.recentProjects()),

  forgetProject: defineCall(z.strictObject({ path: filePath }), ({ path }, { session }) =>
    session.home.forgetProject(path),
  ),

  /** What the window remembers between launches, such as its layout and theme. */
  preferences: defineCall(nothing, (_, { session }) => session.home.preferences()),

  /** Replaces the given keys, and keeps the others. */
  savePreferences: defineCall(z.record(z.string(), z.unknown()), (changes, { session }) =>
    session.home.savePreferences(changes),
  ),
};
