// One entered cell of the form: its controls, and what the server has been told about it.

export class Field {
  constructor(box) {
    this.box = box;
    this.address = box.dataset.cell;
    this.controls = [...box.querySelectorAll(`[name="${this.address}"]`)];
    this.seenInput = box.querySelector(`[name="seen:${this.address}"]`);
    this.note = document.getElementById(`note-${this.address}`);
    this.ticked = ["checkbox", "radio"].includes(this.controls[0].type);
    // What the server last answered for. Text typed before this script ran is not that.
    this.sent = this.ticked ? this.#chosen("defaultChecked") : this.controls[0].defaultValue;
    // Sent, but unreadable or in conflict.
    this.refused = this.note.hasChildNodes();
    // News that must wait until the person leaves the field.
    this.waiting = null;
  }

  get text() {
    return this.ticked ? this.#chosen("checked") : this.controls[0].value;
  }

  set text(text) {
    if (!this.ticked) this.controls[0].value = text;
    else for (const each of this.controls) each.checked = text.split(", ").includes(each.value);
  }

  get seen() {
    return this.seenInput.value;
  }

  set seen(fingerprint) {
    this.seenInput.value = fingerprint;
  }

  get changed() {
    return this.text !== this.sent;
  }

  get beingTypedIn() {
    return !this.ticked && document.activeElement === this.controls[0];
  }

  // The server has answered for `text`, with the cell as it now stands or else a refusal.
  answered(text, saved) {
    this.sent = text;
    this.refused = !saved;
    this.waiting = null;
    for (const each of this.controls) each.setAttribute("aria-invalid", this.refused);
    if (!saved) return;
    this.note.replaceChildren();
    this.seen = saved.seen;
    this.update(saved);
  }

  // Show the cell as it stands, unless that would replace something being typed.
  update(saved) {
    if (this.changed || this.refused) return;
    this.waiting = this.beingTypedIn ? saved : null;
    if (this.waiting) return;
    this.text = saved.text;
    this.sent = this.text;
    this.seen = saved.seen;
    const mark = this.box.querySelector("[data-provenance]");
    if (mark) Object.assign(mark, { textContent: saved.provenance, hidden: !saved.provenance });
  }

  left() {
    if (this.waiting) this.update(this.waiting);
  }

  #chosen(state) {
    return this.controls.filter((each) => each[state]).map((each) => each.value).join(", ");
  }
}
