// Apart from the methods themselves, so that schemas can name them without loading them.

/** The methods that repeat one kind of reference. */
export const PLAIN_METHODS = ['eomap', 'stack-power', 'correlation', 'fx', 'demigration', 'crs'] as const;
export const METHOD_NAMES = ['auto', ...PLAIN_METHODS] as const;

export type PlainMethodName = (typeof PLAIN_METHODS)[number];
