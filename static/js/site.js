// Small conveniences for every page. Everything works without them.
"use strict";

(() => {
  const SIGN_IN_URL = "/account/sign-in/";
  const DOUBLE_CLICK_MS = 2000;
  const banner = document.getElementById("site-alert");
  const lastSent = new WeakMap();
  const on = (name, listener) => document.addEventListener(name, listener);

  // Read afresh each time, because signing in again in another tab changes it.
  const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";
  const clearAlert = () => banner.replaceChildren();
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

  function alert(text, { signIn = false } = {}) {
    if (banner.firstChild?.textContent === text) return;
    banner.replaceChildren(text);
    if (signIn) {
      banner.append(element("a", { href: SIGN_IN_URL, target: "_blank", textContent: "Sign in" }));
    }
    banner.append(
      element("button", { className: "link-button", textContent: "Dismiss", onclick: clearAlert }),
    );
  }

  window.rbc = { csrfToken, alert, clearAlert };
  document.documentElement.classList.add("js");
  document.querySelector("[data-error-summary]")?.focus();

  // htmx

  const answersWith = (xhr, type) => xhr.getResponseHeader("Content-Type")?.startsWith(type);

  on("htmx:configRequest", ({ detail }) => {
    detail.headers["X-CSRFToken"] = csrfToken();
    detail.formData.delete("csrfmiddlewaretoken");
  });

  on("htmx:beforeSwap", ({ detail }) => {
    const { xhr, target } = detail;
    if ([409, 422].includes(xhr.status) && answersWith(xhr, "text/html")) {
      detail.shouldSwap = true;
      detail.isError = false;
    }
    if (!target.matches("[data-job]")) return;
    const answer = new DOMParser().parseFromString(xhr.responseText, "text/html");
    if (xhr.status === 200 && !answer.querySelector(`#${target.id}[data-job]`)) {
      detail.shouldSwap = false;
      location.reload();
    }
  });

  on("htmx:afterRequest", ({ detail }) => {
    if (detail.successful) clearAlert();
  });

  on("htmx:responseError", ({ detail: { elt, xhr } }) => {
    if (elt.closest("[data-own-errors]")) return;
    const reason = answersWith(xhr, "text/plain") && xhr.responseText;
    alert(reason || "The site could not answer. Try again in a minute.", {
      signIn: xhr.status === 401,
    });
  });

  on("htmx:sendError", ({ detail: { elt } }) => {
    if (elt.closest("[data-own-errors]")) return;
    alert("The site cannot be reached. Check your connection. What you typed is still here.");
  });

  // Plain forms

  on("submit", (event) => {
    const form = event.target;
    if (event.defaultPrevented || form.getAttribute("method") !== "post") return;
    const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
    const repeated = event.timeStamp - (lastSent.get(form) ?? -Infinity) < DOUBLE_CLICK_MS;
    if (repeated || (question && !confirm(question))) return event.preventDefault();
    lastSent.set(form, event.timeStamp);
    const field = form.querySelector("[name=csrfmiddlewaretoken]");
    if (field && csrfToken()) field.value = csrfToken();
  });

  // A form marked data-guard asks before its typed text is left behind.
  addEventListener("beforeunload", (event) => {
    const typedIn = [...document.querySelectorAll("form[data-guard] textarea")].filter(
      (box) => box.value !== box.defaultValue && !lastSent.has(box.form),
    );
    if (typedIn.length) event.preventDefault();
  });

  on("click", async ({ target }) => {
    if (target.closest("[data-print]")) print();
    const button = target.closest("[data-copy]");
    if (!button) return;
    const source = document.querySelector(button.dataset.copy);
    getSelection().selectAllChildren(source);
    try {
      await navigator.clipboard.writeText(source.textContent.trim());
      button.textContent = "Copied";
    } catch {
      button.textContent = "Selected. Press Ctrl+C";
    }
  });
})();
