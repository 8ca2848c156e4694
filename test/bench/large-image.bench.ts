// The whole `migrate` command on a million raw traces. It needs 13 GB of disk.
import { migrateArea } from './whole-migration.ts';

export const run = () => migrateArea(1764);
