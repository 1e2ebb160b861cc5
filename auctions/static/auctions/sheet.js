// One table of bids that can be typed in and pasted into. It knows no market rule.

// Not "1,250": that comma may mark thousands.
const DECIMAL_COMMA = /^-?\d+,\d{1,2}$/;
const MOVES = { Enter: 1, ArrowDown: 1, ArrowUp: -1 };

const fieldsOf = (row) => [...row.querySelectorAll("[name]")];

function valueOf(field) {
  const text = field.value.trim();
  return DECIMAL_COMMA.test(text) ? text.replace(",", ".") : text;
}

export class Sheet {
  constructor(section, changed) {
    this.section = section;
    this.body = section.querySelector("tbody");
    this.changed = changed;
    section.addEventListener("input", changed);
    section.addEventListener("click", (event) => this.#click(event.target));
    this.body.addEventListener("keydown", (event) => this.#move(event));
    this.body.addEventListener("paste", (event) => this.#paste(event));
  }

  /** The rows in which anything is typed. */
  get rows() {
    const typed = (row) => [...row.querySelectorAll("input")].some((input) => input.value.trim());
    return [...this.body.rows].filter(typed);
  }

  get bids() {
    return this.rows.map((row) => Object.fromEntries(fieldsOf(row).map((f) => [f.name, valueOf(f)])));
  }

  set bids(bids) {
    this.body.replaceChildren();
    for (const bid of bids) this.#add(bid);
  }

  /** One verdict for each of `rows`: the API's answer for a bid, or nothing. */
  show(verdicts) {
    const byRow = new Map(this.rows.map((row, index) => [row, verdicts[index]]));
    for (const row of this.body.rows) {
      const { valid, message, total_cost: total, fields = [] } = byRow.get(row) ?? {};
      const cell = row.querySelector("[data-verdict]");
      row.classList.toggle("bad", valid === false);
      cell.replaceChildren();
      if (valid !== undefined) cell.append(badge(valid, fields.length), ` ${message ?? ""}`);
      row.querySelector("[data-total]")?.replaceChildren(total ?? "");
      for (const field of fieldsOf(row)) field.ariaInvalid = fields.includes(field.name) || null;
    }
  }

  #add(bid = {}) {
    const row = this.section.querySelector("template").content.firstElementChild.cloneNode(true);
    for (const field of fieldsOf(row)) field.value = bid[field.name] ?? field.value;
    this.body.append(row);
    this.#label(row);
    return row;
  }

  #label(row) {
    for (const control of row.querySelectorAll("[data-label]")) {
      control.ariaLabel = `${control.dataset.label}, row ${row.sectionRowIndex + 1}`;
    }
  }

  #click(button) {
    if (button.matches("[data-add]")) {
      fieldsOf(this.#add())[0].focus();
    } else if (button.matches("[data-add-six]")) {
      const last = this.bids.at(-1) ?? {};
      for (const cctu of "123456") if (cctu !== last.cctu) this.#add({ ...last, cctu });
      this.changed();
    } else if (button.matches("[data-remove]")) {
      button.closest("tr").remove();
      for (const row of this.body.rows) this.#label(row);
      this.changed();
    }
  }

  #move(event) {
    if (!(event.key in MOVES) || !event.target.matches("input")) return;
    event.preventDefault();
    const next = this.body.rows[event.target.closest("tr").sectionRowIndex + MOVES[event.key]];
    if (next) next.querySelector(`[name="${event.target.name}"]`).select();
    else if (event.key === "Enter") fieldsOf(this.#add())[0].focus();
  }

  #paste(event) {
    const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    const first = event.target.closest("tr");
    const column = fieldsOf(first).indexOf(event.target);
    text.split(/\r?\n/).forEach((line, down) => {
      const row = this.body.rows[first.sectionRowIndex + down] ?? this.#add();
      const cells = line.split("\t");
      fieldsOf(row).slice(column, column + cells.length).forEach((field, across) => {
        field.value = cells[across].trim().toLowerCase();
      });
    });
    this.changed();
  }
}

function badge(valid, unreadable) {
  const element = document.createElement("span");
  element.className = `badge ${valid ? "ok" : "bad"}`;
  element.textContent = valid ? "Valid" : unreadable ? "Mend" : "Rejected";
  return element;
}
