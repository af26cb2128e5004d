// The box in the desk's heading ticks every company on the page.
document.querySelector("[data-tick-all]")?.addEventListener("change", ({ target }) => {
  for (const box of target.form.querySelectorAll("input[name=company]")) box.checked = target.checked;
});
