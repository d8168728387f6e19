/** One letter before the colon is a Windows drive. */
export const hasScheme = (href: string): boolean => /^[a-z][a-z\d+.-]+:/i.test(href);
