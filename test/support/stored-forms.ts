// Set up for every test: one that saves a document in another form than core/project/stored-forms.ts gives fails.
const emitWarning = process.emitWarning.bind(process) as (...given: unknown[]) => void;

process.emitWarning = (warning: string | Error, ...rest: unknown[]) => {
  if (rest[0] === 'StoredFormWarning') throw new Error(String(warning));
  emitWarning(warning, ...rest);
};
