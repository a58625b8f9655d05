/** Development is for the person who writes the service. Everything else is production. */
export type Environment = 'development' | 'production';
