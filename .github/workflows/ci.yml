name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - run: .ci/run
        env:
          # The runner's chromium cannot start its sandbox under Ubuntu's AppArmor rules. Its Chrome can.
          VPP_TEST_CHROMIUM: /usr/bin/google-chrome
