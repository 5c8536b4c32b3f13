// Search shows an excerpt of each page that it finds. A browser forbids fetching one from a disk.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
