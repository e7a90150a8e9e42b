// Hands a file to the user.

/** @param {Blob} blob @param {string} name It follows "beetlelab-". */
export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: `beetlelab-${name}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
