// The specs of the last release that may fail on today's source. Each entry has one of three reasons:
//   wording             only the words of a message differ
//   corrected result    the spec holds a result that was wrong
//   mock of internals   the spec depends on how the code works inside, which no program can see
// A failure with any other cause is a break of a released program, and is mended in the source.

exports.DIFFERENCES = [];
