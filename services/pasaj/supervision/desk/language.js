// The desk's two languages. Each module keeps its own texts, as [English, Romanian] pairs.

const LANGUAGES = ["en", "ro"];
const stored = localStorage.getItem("language") ?? "";

export const language = LANGUAGES.includes(stored) ? stored : navigator.language.startsWith("ro") ? "ro" : "en";

/** @param {string} chosen */
export function switchLanguage(chosen) {
  localStorage.setItem("language", chosen);
  location.reload();
}

/**
 * The texts of a table in the present language. A text with blanks is a pair of functions.
 * @template {Record<string, readonly unknown[]>} T
 * @param {T} table
 * @returns {{[K in keyof T]: T[K][number]}}
 */
export function texts(table) {
  const index = LANGUAGES.indexOf(language);
  return /** @type {any} */ (Object.fromEntries(Object.entries(table).map(([key, pair]) => [key, pair[index]])));
}
