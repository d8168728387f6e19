export default {
  roots: ['<rootDir>/test', '<rootDir>/src'],
  testMatch: ['**/*.test.js'],
  // Tests run the source. Those that start a process of their own use the build.
  moduleNameMapper: { '^xml-etree$': '<rootDir>/src/index.ts' },
  globalSetup: '<rootDir>/test/support/build-first.js',
  transform: { '\\.ts$': ['ts-jest', { diagnostics: false }] },
  // The engines and the browser's files run only as built code, which jest does not measure.
  collectCoverageFrom: ['src/**/*.ts', '!src/{core.ts,engines/**}', '!**/*.{d,browser}.ts'],
  coverageReporters: [['text', { skipFull: true }], 'text-summary', 'html', 'json'],
  testTimeout: 120_000,
};
