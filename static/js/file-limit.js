// Refuses a file that is over the limit before any of it is sent. The server checks again.
for (const input of document.querySelectorAll("input[data-most-bytes]")) {
  input.addEventListener("change", () => {
    const limit = Number(input.dataset.mostBytes);
    const tooLarge = [...input.files].find((file) => file.size > limit);
    const most = limit < 2 ** 30 ? `${limit / 2 ** 20} MB` : `${limit / 2 ** 30} GB`;
    input.setCustomValidity(tooLarge ? `${tooLarge.name} is over the limit of ${most}.` : "");
    if (tooLarge) input.reportValidity();
  });
}
