// A grid that handles like a spreadsheet: arrow keys, Enter, and pasting a block.

const inputIn = (cell) => cell?.querySelector("input:not([type=hidden])");

function placeOf(input) {
  const cell = input.closest("td");
  const rows = [...cell.closest("tbody").rows];
  return { rows, row: rows.indexOf(cell.parentElement), column: cell.cellIndex };
}

function neighbour(input, down, across) {
  let { rows, row, column } = placeOf(input);
  for (;;) {
    const cell = rows[(row += down)]?.cells[(column += across)];
    if (!cell || inputIn(cell)) return inputIn(cell);
  }
}

function topOfNextColumn(input) {
  const { rows, column } = placeOf(input);
  return rows.map((row) => inputIn(row.cells[column + 1])).find(Boolean);
}

function destination(input, { key, shiftKey }) {
  if (key === "Enter") {
    return shiftKey ? neighbour(input, -1, 0) : (neighbour(input, 1, 0) ?? topOfNextColumn(input));
  }
  if (shiftKey) return null;
  // Left and right move within the text until they reach its end.
  if (key === "ArrowLeft" && input.selectionStart === 0) return neighbour(input, 0, -1);
  if (key === "ArrowRight" && input.selectionEnd === input.value.length) return neighbour(input, 0, 1);
  if (key === "ArrowUp") return neighbour(input, -1, 0);
  if (key === "ArrowDown") return neighbour(input, 1, 0);
  return null;
}

export function move(event) {
  if (event.altKey || event.ctrlKey || event.metaKey || event.isComposing) return;
  const next = destination(event.target, event);
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select();
}

// Gives "pasted", "too large", or null for a single value, which pastes as usual.
export function paste(event) {
  const text = event.clipboardData.getData("text/plain").replace(/(\r\n|\r|\n)$/, "");
  if (!/[\t\r\n]/.test(text)) return null;
  event.preventDefault();
  const { rows, row, column } = placeOf(event.target);
  const entries = text.split(/\r\n|\r|\n/).flatMap((line, down) =>
    line.split("\t").map((value, across) => {
      const cell = rows[row + down]?.cells[column + across];
      return { cell, value: value.trim() };
    }),
  );
  // A block that overhangs is probably out of line, so none of it goes in.
  if (entries.some(({ cell, value }) => value && !inputIn(cell))) return "too large";
  for (const { cell, value } of entries) if (inputIn(cell)) inputIn(cell).value = value;
  return "pasted";
}
