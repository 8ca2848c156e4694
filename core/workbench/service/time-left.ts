/** The time still to go at the pace so far; undefined until enough is done to judge the pace. */
export function secondsLeft(fraction: number, elapsedSeconds: number): number | undefined {
  return fraction < 0.02 || elapsedSeconds < 0.5 ? undefined : (elapsedSeconds * (1 - fraction)) / fraction;
}
