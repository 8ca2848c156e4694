import { writeFileSync } from 'node:fs';
import { referencePage } from '../cli/reference-page.ts';

writeFileSync(new URL('../docs/commands.md', import.meta.url), await referencePage());
