# Splits a study's runs over several jobs. Copy it to .github/workflows/, and fill in env.
name: report in shards

on: [push, workflow_dispatch]

permissions:
  contents: read

env:
  STUDY: study.yaml
  OPTREPORT_REPOSITORY: OWNER/REPOSITORY
  OPTREPORT_REF: COMMIT-OR-TAG

jobs:
  # One binary serves every job, so that all have the same cache keys.
  program:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          repository: ${{ env.OPTREPORT_REPOSITORY }}
          ref: ${{ env.OPTREPORT_REF }}
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - run: go build -o bin/ ./cmd/report
      - uses: actions/upload-artifact@v4
        with:
          name: program
          path: bin/report
          retention-days: 1

  shard:
    needs: program
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1/3, 2/3, 3/3]
    env:
      SHARD: ${{ matrix.shard }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: program
          path: bin
      - run: chmod +x bin/report && echo "$PWD/bin" >> "$GITHUB_PATH"
      - uses: actions/cache/restore@v4
        with:
          path: cache
          key: optreport-${{ env.OPTREPORT_REF }}-${{ github.sha }}
          restore-keys: optreport-${{ env.OPTREPORT_REF }}-
      - run: report "$STUDY" --cache cache --shard "$SHARD"
      - uses: actions/upload-artifact@v4
        with:
          name: shard-${{ strategy.job-index }}
          path: cache/
          retention-days: 1

  report:
    needs: shard
    if: ${{ !cancelled() }} # it computes what a failed shard left out
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: program
          path: bin
      - run: chmod +x bin/report && echo "$PWD/bin" >> "$GITHUB_PATH"
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          path: cache
          merge-multiple: true
      - run: report "$STUDY" --cache cache --strict
      - uses: actions/cache/save@v4
        with:
          path: cache
          key: optreport-${{ env.OPTREPORT_REF }}-${{ github.sha }}
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: report
          path: out/
