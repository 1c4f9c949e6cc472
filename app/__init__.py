"""The pipeline, the command line, design files and reports."""
