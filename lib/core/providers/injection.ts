export { optionsOf } from '../build/loaded';
export { planOfInstance } from './plan-of-instance';
export { ambiguityError, onlyPlace, sectionAt, sectionPlaces, type SectionPlace } from './section-places';
