// Finding a crossing by its id, name, station or kilometre.

import { kilometrePost } from "./words.js";

const NEAR_M = 500;
const KILOMETRE = /^(-?)(\d+)(?:\+(\d{0,3})|[.,](\d{0,3}))?$/;

/** Without case or diacritics, so that ş, ș and s are alike. */
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** "22" is the whole of that kilometre, and "22+600" or "22,6" is whatever lies near that place. */
function liesAt(word, at_m) {
  const [whole, minus, km, metres, decimals] = KILOMETRE.exec(word) ?? [];
  if (!whole) return false;
  const along_m = minus ? -at_m : at_m;
  if (!metres && !decimals) return Math.floor(along_m / 1000) === Number(km);
  return Math.abs(along_m - 1000 * Number(km) - Number((metres ?? decimals).padEnd(3, "0"))) <= NEAR_M;
}

/** The function that says whether a crossing answers to every word of a query. */
export function matcher(crossing, station) {
  const known = plain([crossing.id, crossing.name, station].join(" "));
  const post = kilometrePost(crossing.at_m);
  return (query) => {
    const [, km, rest] = /^\s*(km\s*(?=[-\d]|$))?(.*)$/s.exec(plain(query));
    const words = rest.replace(/\s*\+\s*/g, "+").split(/\s+/).filter(Boolean);
    const found = (word, index) => word === post || liesAt(word, crossing.at_m) || (!(km && index === 0) && known.includes(word));
    return words.every(found);
  };
}
