/** The bundler defines this from the root package. */
declare const DECKSMITH_VERSION: string | undefined;

export const version = typeof DECKSMITH_VERSION === 'string' ? DECKSMITH_VERSION : 'unbundled';
