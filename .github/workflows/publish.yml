name: Test and publish

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 5 * * 5"
  workflow_dispatch:

permissions:
  contents: read

# Pushes take turns, so that none is published after a newer one. The weekly run displaces none of them.
concurrency: ${{ github.ref }}-${{ github.event_name == 'schedule' }}

defaults:
  run:
    shell: bash

jobs:
  test:
    # The weekly run publishes code that has passed before, so a newer browser or lint cannot hold up the data.
    if: github.event_name != 'schedule'
    runs-on: ubuntu-latest
    container:
      image: rust:1-bookworm
      options: --shm-size 1g
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
      - uses: actions/cache@v4
        with:
          path: ~/.cache/prepay
          key: tools-${{ hashFiles('scripts/lib/*.sh') }}
      - run: scripts/test

  publish:
    needs: test
    if: ${{ !cancelled() && github.ref == 'refs/heads/main' && (needs.test.result == 'success' || github.event_name == 'schedule') }}
    runs-on: ubuntu-latest
    container: rust:1-bookworm
    timeout-minutes: 90
    concurrency: publish
    permissions:
      contents: write
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    env:
      PREPAY_SNAPSHOT: target/market-data/market.json
    steps:
      - uses: actions/checkout@v5
        with:
          ref: ${{ github.event_name == 'schedule' && 'published' || github.sha }}
      - uses: actions/cache@v4
        with:
          path: ~/.cache/prepay
          key: tools-${{ hashFiles('scripts/lib/*.sh') }}

      - name: Check that the site has an operator
        run: |
          if ! grep -Eq '"name"\s*:\s*"[^"]' operator.json; then
            echo "::error file=operator.json::Enter the operator's name, address and email. The site needs its imprint."
            exit 1
          fi

      - name: Open the branch that keeps the snapshot
        run: |
          git config --global --add safe.directory '*'
          git config --global user.name 'github-actions[bot]'
          git config --global user.email '41898282+github-actions[bot]@users.noreply.github.com'
          kept=$(git ls-remote --heads origin market-data)
          if [ -n "$kept" ]; then
            git fetch --depth 1 origin market-data
            git worktree add --detach target/market-data FETCH_HEAD
          else
            git worktree add --detach target/market-data "$(git commit-tree -m 'Start the market data' "$(git mktree </dev/null)")"
            cp data/market.json "$PREPAY_SNAPSHOT"
          fi

      - name: Fetch the market data
        id: fetch
        run: |
          status=0
          cargo run --locked --release -- data fetch --snapshot "$PREPAY_SNAPSHOT" || status=$?
          echo "status=$status" >>"$GITHUB_OUTPUT"
          # With 3 some source has failed and keeps its old figures. The others are still published.
          [ "$status" = 0 ] || [ "$status" = 3 ]

      - name: Keep the snapshot
        run: |
          git -C target/market-data add market.json
          git -C target/market-data diff --cached --quiet || git -C target/market-data commit -m "Fetch the market data of $(date +%F)"
          git push origin "$(git -C target/market-data rev-parse HEAD):refs/heads/market-data"

      - run: scripts/build
      - uses: actions/upload-pages-artifact@v4
        with:
          path: dist
      - uses: actions/deploy-pages@v4
        id: deploy

      - name: Mark the commit that the weekly run publishes
        run: git push --force origin HEAD:refs/tags/published

      - name: Report a source that has failed
        if: steps.fetch.outputs.status != '0'
        run: |
          echo "::error::The site is published, but some market data could not be fetched. See the step that fetches it."
          exit 1
