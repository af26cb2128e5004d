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

const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const size = (rows, columns) => `${counted(rows, "row")} by ${counted(columns, "column")}`;

function misfit(block, { rows, row, column }) {
  const copied = size(block.length, Math.max(...block.map((values) => values.length)));
  const room = size(
    rows.slice(row).filter((each) => inputIn(each.cells[column])).length,
    [...rows[row].cells].slice(column).filter(inputIn).length,
  );
  return `Nothing was pasted: a block of ${copied} does not fit in the ${room} from this cell. Copy the figures alone, without captions.`;
}

// Gives null for a single value, which pastes as usual. Otherwise `refusal` says if it did not go in.
export function paste(event) {
  const text = event.clipboardData.getData("text/plain").replace(/(\r\n|\r|\n)$/, "");
  if (!/[\t\r\n]/.test(text)) return null;
  event.preventDefault();
  const { rows, row, column } = placeOf(event.target);
  const block = text.split(/\r\n|\r|\n/).map((line) => line.split("\t"));
  const entries = block.flatMap((values, down) =>
    values.map((value, across) => {
      const cell = rows[row + down]?.cells[column + across];
      return { cell, value: value.trim() };
    }),
  );
  // A block that overhangs is probably out of line, so none of it goes in.
  if (entries.some(({ cell, value }) => value && !inputIn(cell))) return { refusal: misfit(block, { rows, row, column }) };
  for (const { cell, value } of entries) if (inputIn(cell)) inputIn(cell).value = value;
  return { refusal: null };
}
