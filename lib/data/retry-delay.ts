/** Doubles with each failure, and is spread so that a fleet does not come back in one instant. */
export function retryDelay(failures: number, first: number, longest: number): number {
  return Math.min(first * 2 ** failures, longest) * (0.5 + Math.random() / 2);
}
