export const PAGE_BYTES = 65536;
/** The 4 GiB that WebAssembly can address. Only the pages in use take memory. */
export const MAX_PAGES = 65536;
/** All modules of a thread share one memory. Each keeps its constants in one of these first pages. */
export const STATIC_PAGES = 32;
