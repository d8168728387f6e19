export default {
  roots: ['<rootDir>/test', '<rootDir>/src'],
  testMatch: ['**/*.test.js'],
  // Tests run the build, which loads much faster than the source. Coverage needs the source.
  moduleNameMapper: {
    '^xml-etree$': process.argv.includes('--coverage')
      ? '<rootDir>/src/index.ts'
      : '<rootDir>/dist/index.js',
  },
  globalSetup: '<rootDir>/test/support/build-first.js',
  transform: { '\\.ts$': ['ts-jest', { diagnostics: false }] },
  // The engines and the browser's files run only as built code, which jest does not measure.
  collectCoverageFrom: ['src/**/*.ts', '!src/{core.ts,engines/**}', '!**/*.{d,browser}.ts'],
  coverageReporters: [['text', { skipFull: true }], 'text-summary', 'html', 'json'],
  testTimeout: 120_000,
  // By default one core stays idle, although the main process only waits.
  maxWorkers: '100%',
};
