// A study's report: a count of wins lists its instances, and a run tells how to step through it.

function listOnly(section, wanted, about) {
  section.querySelectorAll(".runs tbody tr").forEach((row, index) => {
    row.hidden = wanted !== null && !wanted.has(index);
  });
  const filter = section.querySelector(".filter");
  filter.hidden = wanted === null;
  filter.querySelector("span").textContent = about;
  filter.scrollIntoView();
}

function describe(button) {
  const dialog = document.querySelector("dialog");
  dialog.querySelector("p").textContent = button.title;
  dialog.querySelector("code").textContent = button.dataset.command;
  dialog.showModal();
}

document.addEventListener("click", event => {
  const button = event.target.closest("section button");
  if (!button) return;
  const {rows, command} = button.dataset;
  if (command) describe(button);
  else listOnly(button.closest("section"), rows ? new Set(JSON.parse(rows)) : null, button.title);
});
