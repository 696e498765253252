export { joinOutcomes } from './join-outcomes';
export { loadOf } from './load-of';
export { sectionBindings } from './section-bindings';
