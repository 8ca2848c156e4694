/** Sizes past which a survey is refused before anything is allocated for it. */
export const LIMITS = {
  samples: 1_000_000,
  traces: 100_000_000,
  /** Distinct positions of each side. */
  stations: 5_000_000,
  files: 100_000,
  /** The ratio of two sample intervals in one survey. */
  resampling: 64,
} as const;
