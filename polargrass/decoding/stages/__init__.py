"""The stages for whole words, one method a file. `pipeline.STAGES` gives their order."""
