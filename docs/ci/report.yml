# Builds a study on each push. Copy it to .github/workflows/, and fill in env.
name: report

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

env:
  STUDY: study.yaml
  OPTREPORT_REPOSITORY: OWNER/REPOSITORY
  OPTREPORT_REF: COMMIT-OR-TAG

jobs:
  report:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with:
          repository: ${{ env.OPTREPORT_REPOSITORY }}
          ref: ${{ env.OPTREPORT_REF }}
          path: .optreport
      - uses: actions/setup-go@v5
        with:
          go-version-file: .optreport/go.mod
          cache-dependency-path: .optreport/go.sum
      - run: go install -C .optreport ./cmd/report
      # Entries are named by their content, so any earlier cache is safe to start from.
      - uses: actions/cache@v4
        with:
          path: cache
          key: optreport-${{ env.OPTREPORT_REF }}-${{ github.sha }}
          restore-keys: optreport-${{ env.OPTREPORT_REF }}-
      - run: report "$STUDY" --cache cache --strict
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: report
          path: out/
