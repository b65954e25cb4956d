// The controls of the selection, the table of what it keeps, and the values of the marked design.
const ROWS_AT_A_TIME = 100;

function rangeInput(parent, column, end) {
  const input = add(parent, column.categories ? "select" : "input");
  input.setAttribute("aria-label", `${column.name} ${["from", "to"][end]}`);
  if (column.categories) {
    add(input, "option").value = "";
    column.categories.forEach((name, value) => { add(input, "option", name).value = value; });
  } else {
    Object.assign(input, {autocomplete: "off", placeholder: short([column.low, column.high][end])});
  }
  return input;
}

// Returns null for an empty field, and NaN for one that is no number. A comma might group digits or be a decimal mark.
function typedNumber(input) {
  const text = input.value.trim().replace("−", "-");
  const number = text === "" ? null : Number(/^-?[1-9]\d{0,2},\d{3}$/.test(text) ? NaN : text.replace(",", "."));
  input.setCustomValidity(Number.isNaN(number) ? "Type a number, such as 1250.5 or 2e-3." : "");
  return input.reportValidity() ? number : NaN;
}

function showFilters() {
  for (const column of columns.filter(column => column.low <= column.high)) {
    const line = Object.assign(add(byId("ranges"), "div"), {className: "range"});
    add(line, "span", column.name).title = column.name;
    const inputs = [0, 1].map(end => rangeInput(line, column, end));
    inputs.forEach(input => input.addEventListener("change", () => {
      const ends = inputs.map(typedNumber);
      if (ends.some(Number.isNaN)) return;
      setRange(column, ...ends);
      selectionChanged();
    }));
    followers.selection.add(() => inputs.forEach((input, end) => {
      input.value = choices.ranges[column.index]?.[end] ?? "";
      input.setCustomValidity("");
    }));
  }
  byId("feasible-only").onchange = event => {
    choices.feasibleOnly = event.target.checked;
    selectionChanged();
  };
  byId("reset").onclick = () => {
    Object.assign(choices, {ranges: {}, feasibleOnly: false});
    selectionChanged();
  };
  followers.selection.add(() => {
    byId("feasible-only").checked = choices.feasibleOnly;
    byId("kept").textContent = `${rows.filter(isKept).length} of ${rows.length} designs are kept.`;
  });
}

function showDesigns() {
  const table = byId("design-table");
  const fields = [ORDER, {name: "status", of: row => row.kind, isText: true}, ...columns];
  const head = add(add(table, "thead"), "tr");
  const body = add(table, "tbody");
  const lines = new Map();
  let count = ROWS_AT_A_TIME;
  const fill = () => {
    const [place, sign] = fields[choices.sort?.[0]] ? choices.sort : [0, 1];
    const kept = rows.filter(isKept).sort((a, b) => inOrder(fields[place].of(a), fields[place].of(b), sign));
    showOrder(head, place, sign);
    body.replaceChildren();
    lines.clear();
    for (const row of kept.slice(0, count)) {
      const line = add(body, "tr");
      for (const field of fields) {
        const value = field.of(row);
        const cell = add(line, "td", field.categories?.[value] ?? (Number.isNaN(value) ? "" : String(value)));
        cell.className = field.categories || field.isText ? "" : "number";
      }
      line.onmouseenter = () => mark(row);
      lines.set(row, line);
    }
    byId("more").hidden = kept.length <= count;
  };
  fields.forEach((field, place) => sortingHeading(head, field.name, !field.categories && !field.isText, sign => {
    choices.sort = [place, sign];
    remember();
    fill();
  }));
  byId("more").onclick = () => {
    count *= 4;
    fill();
  };
  body.onmouseleave = () => mark(null);
  markByKeys(table.parentElement, () => [...lines.keys()], ["ArrowUp", "ArrowDown"]);
  followers.selection.add(fill);
  followers.mark.add(() => {
    lines.forEach((line, row) => line.classList.toggle("marked", row === marked));
    if (document.activeElement === table.parentElement) lines.get(marked)?.scrollIntoView({block: "nearest"});
  });
}

function showMarked() {
  followers.mark.add(() => {
    byId("marked").textContent = marked ? `${titleOf(marked)}: ${describe(marked, columns).join(", ")}` : "";
  });
}
