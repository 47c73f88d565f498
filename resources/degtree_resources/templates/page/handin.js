// Saving homework as a hand-in. A page can ask the browser to save a file, but never learns if it did.

import {byId, element, fill, setText} from "./data.js";

export class HandIn {
  // `work.saved` keeps the answer that was last saved.
  constructor(exercise, work) {
    Object.assign(this, {exercise, work});
  }

  text(answer) {
    return `${JSON.stringify({...this.exercise.handin, saved: new Date().toISOString(), ...answer})}\n`;
  }

  save(answer) {
    const href = URL.createObjectURL(new Blob([this.text(answer)], {type: "application/json"}));
    element("a", {href, download: this.exercise.file}).click();
    this.work.saved = JSON.stringify(answer);
  }

  // `lacks` says what a hand-in of this answer would be missing.
  show(answer, finished, lacks) {
    const {prompts, file} = this.exercise, {saved} = this.work;
    const state = saved === JSON.stringify(answer) ? prompts.asked_to_save : saved ? prompts.changed_since : prompts.not_saved;
    byId("save").className = finished ? "main" : "";
    setText("saving", fill(`${state} ${lacks}`.trim(), {file}));
    byId("copy").value = this.text(answer);
  }
}
