declare const PACKAGE_VERSION: string | undefined;

/** The release. The build writes it in. */
export const VERSION = typeof PACKAGE_VERSION === 'string' ? PACKAGE_VERSION : 'unbuilt';
