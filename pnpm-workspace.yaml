packages:
  - packages/*
  - tools
# The tools are used from the root, but declared in tools/ so that an install from git skips them.
publicHoistPattern:
  - vitest
  - vite
  - fast-check
  - playwright-core
  - marked
  - marked-gfm-heading-id
  - oxlint
  - oxlint-tsgolint
  - prettier
  - publint
  - '@arethetypeswrong/cli'
  - '@microsoft/api-extractor'
