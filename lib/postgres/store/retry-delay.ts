const FIRST_MS = 100;
const LONGEST_MS = 5000;

/** Doubles with each failure, and is spread so that a fleet does not come back in one instant. */
export function retryDelay(failures: number): number {
  return Math.min(FIRST_MS * 2 ** failures, LONGEST_MS) * (0.5 + Math.random() / 2);
}
