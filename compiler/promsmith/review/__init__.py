"""Output for reviewers: diffs, explanations and the overview."""
