name: Sites

on:
  pull_request:
  push:
    branches: [main, master]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # the base may record any earlier commit of a submodule
          submodules: recursive
          lfs: true
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
      - name: Check
        run: make check format=github
      - name: Fetch the base's Git LFS files
        if: ${{ !cancelled() && github.event_name == 'pull_request' }}
        continue-on-error: true # the next step names any file that is missing
        env:
          TOKEN: ${{ github.token }}
          GIT_CONFIG_COUNT: "1"
          GIT_CONFIG_KEY_0: credential.${{ github.server_url }}.helper
          GIT_CONFIG_VALUE_0: '!f() { echo username=x-access-token; echo "password=$TOKEN"; }; f'
        run: |
          base=$(git rev-parse HEAD^1)
          if [ -n "$(git lfs ls-files "$base")" ]; then git lfs fetch origin "$base"; fi
          git submodule foreach --recursive git lfs fetch --all
      - name: Show what changes
        if: ${{ !cancelled() && github.event_name == 'pull_request' }}
        continue-on-error: true # a broken base must not block the change that fixes it
        # The merge commit's first parent is the base as it is now. The event's base.sha may lag.
        run: make --silent diff base=HEAD^1 format=markdown >> "$GITHUB_STEP_SUMMARY"
