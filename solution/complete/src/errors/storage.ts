/** A repository could not reach its store. Nothing is wrong with the request, and it may work later. */
export class StorageUnavailableError extends Error {
  override name = 'StorageUnavailableError';

  constructor(options?: ErrorOptions) {
    super('The store is not available.', options);
  }
}
