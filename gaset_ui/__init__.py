"""The app and the command line. Internal; no name here is public."""
