export default {
  roots: ['<rootDir>/test', '<rootDir>/src'],
  testMatch: ['**/*.test.js'],
  // Tests run the source. Those that start a process of their own use the build.
  moduleNameMapper: { '^xml-etree$': '<rootDir>/src/index.ts' },
  globalSetup: '<rootDir>/test/support/build-first.js',
  transform: { '\\.ts$': ['ts-jest', { diagnostics: false }] },
  testTimeout: 120_000,
};
