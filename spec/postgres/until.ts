// Taken now, so that it still runs while a spec fakes the timers.
const { setTimeout: realTimeout } = globalThis;

/** Waits for a condition. The test's own time limit ends the wait. */
export async function until(condition: () => unknown) {
  for (let turns = 0; !(await condition()); turns++) {
    if (turns > 12_000) throw new Error(`Still waiting for ${condition.toString()}`);
    await new Promise((resolve) => realTimeout(resolve, 5));
  }
}
