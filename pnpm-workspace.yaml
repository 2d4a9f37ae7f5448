packages:
  - packages/*/*
  - test
  - tools

# The root package is the product and has no dependencies, so that npm can install it from git.
# The development tools belong to `tools` and are hoisted for the root's scripts and tests.
publicHoistPattern:
  - '@decksmith/*'
  - '@eslint/js'
  - '@swc/*'
  - '@types/*'
  - esbuild
  - eslint
  - fast-check
  - globals
  - jest
  - prettier
  - turbo
  - typescript
  - typescript-eslint
  - vcd-stream

# These ship what we use of them ready built and need no install script.
ignoredBuiltDependencies:
  - '@parcel/watcher'
  - '@swc/core'
  - esbuild
  - unrs-resolver
  - vcd-stream
