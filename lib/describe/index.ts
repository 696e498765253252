// Describes a class without loading it. The main entry and the command's generators use this.
export { byGroup, describeFields, fieldDetails, type FieldDescription, type FieldDetail } from './fields';
export { fieldNotes, fieldSummary, fieldType, groupTitle, stageRemark, helpText } from './help';
