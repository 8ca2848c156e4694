import { writeFileSync } from 'node:fs';
import { referencePage } from '../cli/reference-page.ts';

writeFileSync(new URL('../docs/reference/commands.md', import.meta.url), await referencePage());
