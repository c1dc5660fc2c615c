# Builds the release's tarball on one machine, then installs and runs it on each system. It publishes nothing.
name: Prebuilds

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  # Each program checks its own results, and a back end that can't be had is an error.
  TRY_TARBALL: |
    cd test/package/consumer
    echo '{ "private": true }' > package.json
    npm install --no-audit --no-fund ../../../seqlane-*.tgz
    for backend in native fallback; do
      for program in job.mjs workers.mjs system.mjs; do SEQLANE_BACKEND=$backend node $program; done
    done

defaults:
  run:
    shell: bash

jobs:
  pack:
    runs-on: ubuntu-24.04
    # The codecs' sources come from the machine's apt mirrors, so Debian decides their versions.
    container: node:24-trixie
    steps:
      - run: apt-get update && apt-get install --yes --no-install-recommends llvm nasm
      - uses: actions/checkout@v6
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: zig
          create-args: zig=0.15.2
          condarc: "channels: [conda-forge]"
          init-shell: none
          generate-run-shell: false
          micromamba-root-path: /opt/micromamba
      - uses: actions/cache@v5
        with:
          path: /opt/zig-cache
          key: zig-0.15.2-${{ hashFiles('scripts/native/*.mjs') }}
      - run: npm run prebuild -- --all
        env:
          ZIG: /opt/micromamba/envs/zig/bin/zig
          ZIG_GLOBAL_CACHE_DIR: /opt/zig-cache
          SEQLANE_WERROR: "1"
      - run: npm run check:prebuilds
      - run: npm pack
      - run: test "$(stat --format %s seqlane-*.tgz)" -lt 10000000
      - uses: actions/upload-artifact@v7
        with: { name: tarball, path: seqlane-*.tgz, if-no-files-found: error }

  run:
    needs: pack
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-26, macos-26-intel, windows-2025]
        node: [20, 24]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with: { node-version: "${{ matrix.node }}" }
      - uses: actions/download-artifact@v8
        with: { name: tarball }
      - run: sh -ec "$TRY_TARBALL"

  run-on-alpine:
    needs: pack
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v8
        with: { name: tarball }
      # Actions themselves don't run in an arm64 Alpine container, so only this step enters one.
      - run: docker run --rm --volume "$PWD:/seqlane" --workdir /seqlane node:24-alpine sh -ec "$TRY_TARBALL"
