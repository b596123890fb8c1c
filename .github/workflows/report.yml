name: report

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  report:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      # Entries are named by their content, so any earlier cache is safe to start from.
      - uses: actions/cache@v4
        with:
          path: out/.cache
          key: runs-${{ github.sha }}
          restore-keys: runs-
      - name: Test, and build the report
        run: .ci/run
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: report
          path: out/
