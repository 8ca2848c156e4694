import type { CommandGroup } from '../command.ts';
import { create, exportCommand, relink } from './project/files.ts';
import { compare, list, show } from './project/inspect.ts';
import { edit, label } from './project/change.ts';
import reimport from './project/reimport.ts';

export default {
  description: "A project is one .eomap file that holds a survey's geometry and a tree of iterations.",
  commands: { create, list, show, compare, label, edit, export: exportCommand, relink, reimport },
} satisfies CommandGroup;
