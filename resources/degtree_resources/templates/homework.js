// Homework: any move is taken without comment, and the moves are saved as a hand-in.
/* exported mode */

function handIn() {
  const saved = new Date().toISOString();
  return JSON.stringify({...exercise.handin, saved, moves: work.moves}) + "\n";
}

const mode = {
  take(move) {
    work.moves.push(move);
    work.draft = blank();
  },

  closing: () => "The tree is finished. Save your hand-in, and give that file to your teacher.",

  show() {
    const count = work.moves.length, fresh = work.saved === JSON.stringify(work.moves);
    const state = fresh ? `Saved as ${exercise.file}, among your downloads. Hand in that file, not this page.`
      : work.saved ? "Your moves have changed since you saved. Save again."
      : "Not saved yet. You can save at any point.";
    const warning = work.draft.into ? " The move that you are trying is left out until you make it."
      : fresh && !isFinished() ? ` It holds ${count} move${count === 1 ? "" : "s"}, and the tree is not finished.` : "";
    byId("handing").hidden = false;
    byId("save").className = isFinished() ? "main" : "";
    setText("saving", state + warning);
    byId("copy").value = handIn();
  },
};

byId("save").onclick = () => act(() => {
  const href = URL.createObjectURL(new Blob([handIn()], {type: "application/json"}));
  element("a", {href, download: exercise.file}).click();
  work.saved = JSON.stringify(work.moves);
});
