/** A file cannot be parsed. The message never quotes the file, since any line may hold a secret. */
export class SyntaxProblem extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}
