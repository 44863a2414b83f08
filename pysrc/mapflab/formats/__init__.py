"""One file a format, each with its reader and its writer; share links; and recognising files by content."""
