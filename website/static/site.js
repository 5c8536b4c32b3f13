// Search shows an excerpt of each page that it finds. A browser forbids fetching one from a disk.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

// The long name of a test would push a table off the page, so it may break after an underscore.
addEventListener("DOMContentLoaded", () => {
  for (const name of document.querySelectorAll("td code .pre")) {
    if (name.textContent.length < 20) continue;
    const parts = name.textContent.split(/(?<=_)/);
    name.replaceChildren(...parts.flatMap((part) => [part, document.createElement("wbr")]));
    name.style.whiteSpace = "normal";
  }
});
