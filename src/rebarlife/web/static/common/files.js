// Files in and out, through the browser: the server never sees a path.

import { Problem } from "./api.js";
import { byId, element } from "./dom.js";

export const TABLES = ".csv,.tsv,.txt,.xlsx,.xls,.ods";

/** Asks for files, and hands them to `action` unless the user cancels. */
export function pick({ accept, multiple = false }, action) {
  // Emptied, or choosing the same file again, once it is corrected, would go unnoticed.
  const input = Object.assign(byId("picker"), { accept, multiple, value: "" });
  input.onchange = () => input.files.length && action([...input.files]);
  input.click();
}

/** A chosen file as the server takes it. */
export function upload(file, largest) {
  return new Promise((resolve, reject) => {
    const refuse = (message) => reject(new Problem({ message }));
    if (file.size > largest) {
      refuse(`${file.name} is larger than the page's limit of ${largest / 1e6} MB.`);
      return;
    }
    const reader = new FileReader();
    reader.onload = () => resolve({ file: file.name, content: reader.result.split(",")[1] ?? "" });
    reader.onerror = () => refuse(`${file.name} cannot be read. Choose it again.`);
    reader.readAsDataURL(file);
  });
}

export function download(blob, name) {
  const address = URL.createObjectURL(blob);
  element("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

export const stem = (name) => name.replace(/\.[^.]*$/, "");

export const lastPart = (name) => name.split(/[\\/]/).at(-1);
