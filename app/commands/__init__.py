"""The commands, one to a module. Each imports what is heavy only when it runs."""
