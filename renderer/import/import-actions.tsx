import { FolderOpen } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { CallOutput } from '../../core/workbench/service/protocol.ts';
import { Button, IconButton } from '../controls/buttons.tsx';
import { TextInput } from '../controls/fields.tsx';
import { Spacer } from '../controls/layout.tsx';
import { Callout } from '../controls/messages.tsx';
import { fieldsAreValid } from '../controls/validity.ts';
import { chooseFiles } from '../files/choose.ts';
import { enterProject, PROJECT_FILES } from '../files/open.ts';
import { fileName, folderOf, hasExtension, isAbsolute } from '../files/paths.ts';
import { call } from '../service/client.ts';
import { attempt } from '../state/notices.ts';
import { showImport } from '../state/screens.ts';
import { useWorkbench } from '../state/store.ts';
import { addFieldStatics, FieldStaticsChoice, NO_FIELD_STATICS } from './field-statics.tsx';
import type { SurveyFiles } from './sort-files.ts';

interface ImportActionsProps {
  readonly files: SurveyFiles;
  readonly inspection?: CallOutput<'inspectSurvey'>;
}

/** Where the project goes, what it starts from, and the button that makes it. */
export function ImportActions({ files, inspection }: ImportActionsProps): ReactNode {
  const busy = useWorkbench((state) => state.job !== null);
  const [chosenPath, setChosenPath] = useState<string>();
  const [statics, setStatics] = useState(NO_FIELD_STATICS);
  const path = chosenPath ?? inspection?.suggestedProject ?? '';

  const rename = (name: string): void => {
    const whole = isAbsolute(name) ? name : folderOf(path) + name;
    setChosenPath(name === '' ? undefined : hasExtension(whole, PROJECT_FILES.extensions) ? whole : `${whole}.eomap`);
  };
  // A dialog for saving would offer to replace a project, which is never done.
  const browse = async (): Promise<void> => {
    const [folder] = await chooseFiles({ title: 'Where to keep the project', wantsFolder: true });
    if (folder) rename(folder.replace(/[\\/]?$/, folder.includes('\\') ? '\\' : '/') + fileName(path));
  };
  const create = async (): Promise<void> => {
    if (!fieldsAreValid('main')) return;
    // The import screen has shown the warnings, and the Survey view keeps them.
    await enterProject(call('createProject', { path, ...files }, { onWarning: undefined }));
    if (statics.from) await addFieldStatics(statics);
  };
  return (
    <div className="import-actions stack padded">
      <FieldStaticsChoice value={statics} onChange={setStatics} inSurvey={inspection?.hasFieldStatics ?? false} />
      {inspection?.hasPendingStatics && !statics.from && (
        <Callout tone="warning">
          The survey has field statics that are not in its samples. They will be left out.
        </Callout>
      )}
      <div className="row">
        <span className="muted">Project</span>
        <TextInput
          className="grow"
          aria-label="Project file"
          title={path}
          value={fileName(path)}
          onChange={(name) => rename(name.trim())}
        />
        <IconButton icon={FolderOpen} label="Choose where to keep the project" onClick={() => attempt(browse())} />
      </div>
      <div className="row">
        <span className="muted ellipsis">{path && `in ${folderOf(path)}`}</span>
        <Spacer />
        <Button onClick={() => showImport(undefined)}>Cancel</Button>
        <Button
          variant="primary"
          disabled={!inspection || !!inspection.problem || busy}
          onClick={() => attempt(create())}
        >
          Import
        </Button>
      </div>
    </div>
  );
}
