// The whole `migrate` command on a hundred thousand raw traces.
import { migrateArea } from './whole-migration.ts';

export const run = () => migrateArea(175);
