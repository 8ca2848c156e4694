import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { explainFileError } from '../../base/errors.ts';
import { writeWholeOutput } from '../../base/output-file.ts';
import { resourceParameters, type Resources } from '../../jobs/resources.ts';

const settingsSchema = z.object({
  recent: z.array(z.object({ path: z.string(), opened: z.string() })).catch([]),
  preferences: z.record(z.string(), z.unknown()).catch({}),
  resources: z.custom<Resources>((saved) => resourceParameters.safeParse(saved).success).catch({}),
});
type Settings = z.output<typeof settingsSchema>;

export interface RecentProject {
  readonly path: string;
  /** ISO 8601, in UTC. */
  readonly opened: string;
  readonly exists: boolean;
}

const RECENT_PROJECTS = 12;

function usualFolder(): string {
  const { EOMAP_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (EOMAP_HOME) return EOMAP_HOME;
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'eomap');
  return join((process.platform === 'win32' ? APPDATA : XDG_CONFIG_HOME) || join(homedir(), '.config'), 'eomap');
}

/** The user's own folder. Settings are read afresh each time, since several windows may share them. */
export class Home {
  readonly folder: string;
  readonly #file: string;
  #saving: Promise<unknown> = Promise.resolve();

  constructor(folder = usualFolder()) {
    this.folder = resolve(folder);
    this.#file = join(this.folder, 'settings.json');
  }

  preferences(): Record<string, unknown> {
    return this.#read().preferences;
  }

  /** Replaces the given keys, and keeps the others. */
  savePreferences(changes: Record<string, unknown>): Promise<void> {
    return this.#update((settings) => ({ ...settings, preferences: { ...settings.preferences, ...changes } }));
  }

  /** For the desktop app, which has no flags. */
  resources(): Resources {
    return this.#read().resources;
  }

  saveResources(resources: Resources): Promise<void> {
    return this.#update((settings) => ({ ...settings, resources }));
  }

  /** Newest first. */
  recentProjects(): RecentProject[] {
    return this.#read().recent.map((project) => ({ ...project, exists: existsSync(project.path) }));
  }

  rememberProject(path: string): Promise<void> {
    return this.#update((settings) => {
      const recent = [{ path, opened: new Date().toISOString() }, ...without(settings, path)];
      return { ...settings, recent: recent.slice(0, RECENT_PROJECTS) };
    });
  }

  forgetProject(path: string): Promise<void> {
    return this.#update((settings) => ({ ...settings, recent: without(settings, path) }));
  }

  /** Makes the folder, or one inside it. */
  ensureFolder(name = ''): string {
    const folder = join(this.folder, name);
    try {
      mkdirSync(folder, { recursive: true });
      return folder;
    } catch (error) {
      throw explainFileError(error, 'write', folder);
    }
  }

  #read(): Settings {
    try {
      return settingsSchema.parse(JSON.parse(readFileSync(this.#file, 'utf8')));
    } catch {
      return { recent: [], preferences: {}, resources: {} };
    }
  }

  #update(change: (settings: Settings) => Settings): Promise<void> {
    const saved = this.#saving.then(() => {
      this.ensureFolder();
      return writeWholeOutput(this.#file, [], JSON.stringify(change(this.#read()), null, 2));
    });
    this.#saving = saved.catch(() => undefined);
    return saved;
  }
}

function without({ recent }: Settings, path: string): Settings['recent'] {
  return recent.filter((project) => project.path !== path);
}
