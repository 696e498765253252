import { ConfigDefinitionError, planOf, type ConfigClass, type Plan } from '../core/index';

/** Nest cannot tell which lazy modules an application will load, so this is kept for the whole process. */
const features = new Set<ConfigClass>();

export function noteFeature(type: ConfigClass): void {
  features.add(type);
}

/** Every class that was given to `forFeature`, so that its names are known before its module loads. */
export function featurePlans(): Plan[] {
  return [...features].flatMap((type) => {
    try {
      const plan = planOf(type);
      // Its options, such as `ignore`, are only for the application that loads it.
      return { ...plan, shape: { ...plan.shape, options: {} } };
    } catch (thrown) {
      // A mistake in the class is for the application that loads it to report.
      if (thrown instanceof ConfigDefinitionError) return [];
      throw thrown;
    }
  });
}
