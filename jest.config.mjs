const measuresCoverage = process.argv.includes('--coverage');

export default {
  roots: ['<rootDir>/test', '<rootDir>/src'],
  testMatch: ['**/*.test.js'],
  // Tests run the build, which loads much faster than the source. Coverage needs the source.
  moduleNameMapper: {
    '^xml-etree$': measuresCoverage ? '<rootDir>/src/index.ts' : '<rootDir>/dist/index.js',
  },
  globalSetup: '<rootDir>/test/support/build-first.js',
  transform: { '\\.ts$': ['ts-jest', { diagnostics: false }] },
  // The command, the engines and the browser's files run only as built code, which jest does not measure.
  collectCoverageFrom: ['src/**/*.ts', '!src/{core.ts,cli/**,engines/**}', '!**/*.{d,browser}.ts'],
  testPathIgnorePatterns: measuresCoverage ? ['/test/(browser|cli|package)/'] : [],
  coverageReporters: [['text', { skipFull: true }], 'text-summary', 'html', 'json'],
  coverageThreshold: { global: { statements: 96.5, branches: 92.5, functions: 97, lines: 97.5 } },
  testTimeout: 120_000,
  // By default one core stays idle, although the main process only waits.
  maxWorkers: '100%',
};
