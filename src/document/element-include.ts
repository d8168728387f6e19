/** The names of Python's `ElementInclude` module. */
export {
  default_loader,
  include,
  XINCLUDE,
  XINCLUDE_INCLUDE,
  XINCLUDE_FALLBACK,
  DEFAULT_MAX_INCLUSION_DEPTH,
  FatalIncludeError,
  LimitedRecursiveIncludeError,
  type IncludeLoader,
  type IncludeOptions,
} from './include';
