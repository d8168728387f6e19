/** How much of a source is taken at a time, and so how far `iterparse` reads ahead of its loop. */
export const READ_SIZE = 32 * 1024;
