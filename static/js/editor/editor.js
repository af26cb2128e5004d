// Saves a page of the filing as people leave each field. Without it, the Save button does.

import { Field } from "./field.js";
import { move, paste } from "./grid.js";
import { Saver } from "./saver.js";
import { Shelf } from "./shelf.js";

const form = document.getElementById("editor");
const fields = [...form.querySelectorAll("[data-cell]:has([name^='seen:'])")].map((box) => new Field(box));
const fieldAt = (element) => fields.find((field) => field.controls.includes(element));
const shelf = new Shelf(form.dataset.person, fields);
const saver = new Saver(form, fields, shelf);
const inGrid = (element) => element.matches(".blank input");
let leaving = false;

// An answer that moved the page between a press and its release would swallow the click.
let pressed = false;
const saveSoon = () => setTimeout(() => pressed || saver.save());
addEventListener("pointerdown", () => (pressed = true));
for (const name of ["pointerup", "pointercancel", "keydown"]) {
  addEventListener(name, () => {
    if (pressed) saveSoon();
    pressed = false;
  });
}

form.addEventListener("input", () => shelf.keep());
form.addEventListener("change", saveSoon);
form.addEventListener("focusout", ({ target }) => {
  setTimeout(() => fieldAt(target)?.left());
  saveSoon();
});
addEventListener("online", () => saver.save({ all: true }));
addEventListener("blur", () => saver.save({ all: true }));

form.addEventListener("keydown", (event) => {
  if (inGrid(event.target)) move(event);
  if (event.key !== "Enter" || !event.target.matches("input") || event.defaultPrevented) return;
  event.preventDefault();
  saver.save({ all: true });
});

form.addEventListener("paste", async (event) => {
  const outcome = inGrid(event.target) && paste(event);
  if (outcome?.refusal) {
    saver.say(outcome.refusal, { trouble: true });
  } else if (outcome) {
    shelf.keep();
    await saver.save({ all: true });
  }
});

// Leaving the page waits for the last save.

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const { name, value } = event.submitter ?? {};
  if (leaving || !(await saver.save({ all: true })) || leaving) return;
  leaving = true;
  // The form now carries whatever is unsaved, and the answer shows it again.
  sessionStorage.removeItem(shelf.key);
  if (name) form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  form.elements.csrfmiddlewaretoken.value = rbc.csrfToken();
  form.submit();
});

document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]:not([target])");
  if (!link || !saver.busy || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  await saver.save({ all: true });
  location.assign(link.href);
});

// So does sending another form on the page, such as an attachment's.
let resending = false;
document.addEventListener("submit", async (event) => {
  if (event.target === form || resending || !saver.busy) return;
  event.preventDefault();
  event.stopPropagation();
  await saver.save({ all: true });
  // A form cannot be sent again until this event has finished.
  setTimeout(() => {
    resending = true;
    event.target.requestSubmit(event.submitter);
    resending = false;
  });
}, { capture: true });

addEventListener("beforeunload", (event) => {
  if (!leaving && (saver.busy || fields.some((field) => field.refused))) event.preventDefault();
});
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

// A piece that has not changed stays put, along with anything opened or focused in it.
document.addEventListener("htmx:oobBeforeSwap", ({ detail }) => {
  const { target, fragment } = detail;
  if (target.matches("#news, .cell-note")) return;
  detail.shouldSwap = fragment.innerHTML !== (target.lastHtml ?? target.innerHTML);
  target.lastHtml = fragment.innerHTML;
});

function focusLinkedCell() {
  const field = fields.find(({ address }) => `#${address}` === location.hash);
  field?.box.closest("details")?.setAttribute("open", "");
  field?.controls[0].focus();
}
addEventListener("hashchange", focusLinkedCell);

shelf.restore();
focusLinkedCell();
saver.save({ all: true });
