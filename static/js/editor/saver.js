// Sends changed fields through htmx, one request at a time, and tries again until they arrive.

const RETRY_MS = 4000;
const TIMEOUT_MS = 30000;

export class Saver {
  constructor(form, fields, shelf) {
    Object.assign(this, { form, fields, shelf });
    this.status = document.getElementById("save-status");
    this.running = null;
    // What was last sent, if the server may or may not have saved it.
    this.inDoubt = null;
    this.status.addEventListener("htmx:afterRequest", ({ detail }) => (this.answer = detail.xhr));
  }

  get busy() {
    return Boolean(this.running || this.inDoubt) || this.fields.some((field) => field.changed);
  }

  // Resolves to whether the server answered. A field being typed in waits, unless `all` is set.
  async save({ all = false } = {}) {
    while (this.running) await this.running;
    if (!this.inDoubt && !this.#ready(all).size) return true;
    clearTimeout(this.retry);
    this.running = this.#catchUp(all).finally(() => (this.running = null));
    return this.running;
  }

  say(text, { trouble = false, signIn = false } = {}) {
    if (this.status.firstChild?.textContent === text) return;
    this.status.classList.toggle("trouble", trouble);
    this.status.replaceChildren(text);
    if (!signIn) return;
    const link = document.createElement("a");
    Object.assign(link, { href: this.status.dataset.signIn, target: "_blank", text: "Sign in" });
    this.status.append(" ", link);
  }

  #ready(all) {
    const ready = this.fields.filter((field) => field.changed && (all || !field.beingTypedIn));
    return new Map(ready.map((field) => [field, field.text]));
  }

  // A save in doubt is settled first, or a later correction would be compared with the wrong value.
  async #catchUp(all) {
    if (this.inDoubt && !(await this.#send(this.inDoubt))) return false;
    const ready = this.#ready(all);
    return !ready.size || this.#send(ready);
  }

  async #send(sent) {
    const values = { revision: this.form.dataset.revision };
    for (const [{ address, seen }, text] of sent) {
      Object.assign(values, { [address]: text, [`seen:${address}`]: seen });
    }
    if (!this.failing) this.say("Saving…");
    const news = await this.#post(values);
    this.failing = !news;
    const status = this.answer?.status ?? 0;
    if (news) this.inDoubt = null;
    else if (status === 0 || status > 500) this.inDoubt = sent;
    if (news) this.#take(news, sent);
    else this.#explain(this.answer);
    this.shelf.keep();
    return Boolean(news);
  }

  async #post(values) {
    this.answer = null;
    document.getElementById("news").replaceChildren();
    this.status.setAttribute("hx-request", JSON.stringify({ timeout: TIMEOUT_MS }));
    try {
      await htmx.ajax("POST", location.pathname, { source: this.status, swap: "none", values });
      // Anything else, such as a proxy's own page, is not an acknowledgement.
      return JSON.parse(document.getElementById("news").textContent);
    } catch {
      return null;
    }
  }

  #take(news, sent) {
    this.form.dataset.revision = news.revision;
    for (const field of this.fields) {
      const saved = news.entered[field.address];
      if (sent.has(field)) field.answered(sent.get(field), saved);
      else if (saved) field.update(saved);
    }
    for (const [address, text] of Object.entries(news.computed)) {
      const figure = document.getElementById(address);
      if (figure) figure.textContent = text || "–";
    }
    for (const box of this.form.querySelectorAll("[data-cell]")) {
      box.dataset.flag = news.flags[box.dataset.cell] ?? "";
    }
    const refused = this.fields.filter((field) => field.refused).length;
    if (!refused) document.getElementById("unsaved")?.remove();
    const entries = refused === 1 ? "1 entry is" : `${refused} entries are`;
    this.say(refused ? `${entries} not saved. See the note in red.` : "Saved", { trouble: refused > 0 });
  }

  #explain(answer) {
    const status = answer?.status ?? 0;
    const plain = answer?.getResponseHeader("Content-Type")?.startsWith("text/plain");
    const reason = plain
      ? answer.responseText
      : "The site cannot be reached. What you typed is still here, and saves once it can be.";
    this.say(`Not saved. ${reason}`, { trouble: true, signIn: status === 401 });
    // A filing that is locked, or a role that is gone, will not mend itself.
    if (![404, 409].includes(status)) this.retry = setTimeout(() => this.save({ all: true }), RETRY_MS);
  }
}
