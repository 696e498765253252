export { planOfInstance } from './providers/plan-of-instance';
export { ambiguityError, onlyPlace, sectionAt, sectionPlaces, type SectionPlace } from './providers/section-places';
export { Settler } from './watch/settler';
