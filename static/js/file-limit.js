// Refuses a file that is over the limit before any of it is sent. The server checks again.
for (const input of document.querySelectorAll("input[data-most-bytes]")) {
  input.addEventListener("change", () => {
    const limit = Number(input.dataset.mostBytes);
    const tooLarge = input.files[0]?.size > limit;
    input.setCustomValidity(tooLarge ? `This file is over the limit of ${limit / 2 ** 30} GB.` : "");
    if (tooLarge) input.reportValidity();
  });
}
