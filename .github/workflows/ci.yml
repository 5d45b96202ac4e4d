name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          # The last one becomes python3, and .ci/run finds the others.
          python-version: |
            3.13
            3.12
            3.11
      # .ci/run installs these itself only as root. The runner has a browser already.
      - run: sudo apt-get update && sudo apt-get install -y coinor-cbc glpk-utils libreoffice-calc
      - run: bash .ci/run
