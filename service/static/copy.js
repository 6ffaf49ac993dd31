// A button with data-copies copies the text of the element with that id. It is selected too, for a browser that refuses.
document.addEventListener("click", async ({ target }) => {
  const source = document.getElementById(target.dataset?.copies);
  if (!source) return;
  source.select();
  const outcome = target.nextElementSibling;
  try {
    await navigator.clipboard.writeText(source.value);
    outcome.textContent = "Copied.";
  } catch {
    outcome.textContent = "It is selected. Press Ctrl+C to copy it.";
  }
});
