// Entries that are not yet saved, kept in the tab so that a reload or a new sign-in loses none.
// The browser clears them when the tab closes.

export class Shelf {
  constructor(person, fields) {
    this.key = `unsaved:${person}:${location.pathname}`;
    this.fields = fields;
  }

  keep() {
    const unsaved = this.fields.filter((field) => field.changed || field.refused);
    const entries = unsaved.map(({ address, text, seen }) => [address, { text, seen }]);
    try {
      if (entries.length) sessionStorage[this.key] = JSON.stringify(Object.fromEntries(entries));
      else sessionStorage.removeItem(this.key);
    } catch {
      // Storage is off or full. The warning before leaving the page still stands.
    }
  }

  restore() {
    let entries = {};
    try {
      entries = JSON.parse(sessionStorage[this.key] ?? "{}");
    } catch {
      return;
    }
    for (const field of this.fields) {
      const entry = entries[field.address];
      if (entry && entry.text !== field.text && !field.refused) Object.assign(field, entry);
    }
  }
}
