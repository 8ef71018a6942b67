// The login form.

import { post } from "./api.js";
import { byId, show } from "./dom.js";

export function askLogin() {
  const form = byId("login");
  const problem = byId("login-problem");
  byId("starting").hidden = true;
  form.hidden = false;
  form.elements.user.focus();
  if (location.hash === "#wrong-link") show(problem, "That link is not the one that the running service printed.");
  history.replaceState(null, "", "/");
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    post("/login", { name: form.elements.user.value.trim(), password: form.elements.password.value }).then(
      () => location.reload(),
      (error) => show(problem, error.message),
    );
  });
}
