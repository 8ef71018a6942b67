// The login form.

import { post } from "./api.js";
import { byId, show } from "./dom.js";
import { texts } from "./language.js";

const T = texts({
  wrongLink: ["That link is not the one that the running service printed.", "Acesta nu este linkul afișat de serviciul care rulează."],
});

export function askLogin() {
  const form = byId("login").querySelector("form");
  const problem = byId("login-problem");
  byId("starting").hidden = true;
  byId("login").hidden = false;
  form.elements.user.focus();
  if (location.hash === "#wrong-link") {
    show(problem, T.wrongLink);
    history.replaceState(null, "", "/");
  }
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    post("/login", { name: form.elements.user.value.trim(), password: form.elements.password.value }).then(
      () => location.reload(),
      (error) => show(problem, error.message),
    );
  });
}
