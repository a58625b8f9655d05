export class DuplicateTitleError extends Error {
  override name = 'DuplicateTitleError';

  constructor(title: string) {
    super(`Another course has the title "${title}".`);
  }
}
