// Files in and out, through the browser: the server never sees a path.

import { Problem } from "./api.js";
import { element } from "./dom.js";

export function onChosen(input, action) {
  input.addEventListener("change", () => {
    const [file] = input.files;
    // Or choosing the same file again, once it is corrected, would go unnoticed.
    input.value = "";
    if (file) action(file);
  });
}

/** A chosen file as the server takes it. */
export function upload(file, largest) {
  return new Promise((resolve, reject) => {
    const refuse = (message) => reject(new Problem({ message }));
    if (file.size > largest) {
      refuse(`The file is larger than the page's limit of ${largest / 1e6} MB.`);
      return;
    }
    const reader = new FileReader();
    reader.onload = () => resolve({ file: file.name, content: reader.result.split(",")[1] ?? "" });
    reader.onerror = () => refuse("The file cannot be read. Choose it again.");
    reader.readAsDataURL(file);
  });
}

export function download(blob, name) {
  const address = URL.createObjectURL(blob);
  element("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

export const stem = (name) => name.replace(/\.[^.]*$/, "");
