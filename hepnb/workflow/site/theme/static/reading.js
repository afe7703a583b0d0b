// Three small aids to reading. A page can still be read if they do not run.

/** Show the checkbox that opens every collapsed block of code. */
function offerAllCode() {
  const box = document.querySelector("input.all-code");
  const folds = document.querySelectorAll("details.code");
  if (box instanceof HTMLInputElement && folds.length > 0) {
    box.parentElement?.removeAttribute("hidden");
    box.addEventListener("change", () => {
      for (const fold of folds) {
        fold.toggleAttribute("open", box.checked);
      }
    });
  }
}

/** Without this, a line could start with the full stop that follows a formula. */
function keepPunctuationWithFormulas() {
  for (const formula of document.querySelectorAll("span.math")) {
    const text = formula.nextSibling;
    if (text instanceof Text && /^[.,;:?)]/.test(text.data)) {
      formula.append(text.data[0]);
      text.deleteData(0, 1);
    }
  }
}

/** Typesetting moves everything, so a link's target has to be found again afterwards. */
async function returnToTarget() {
  await Reflect.get(window, "MathJax")?.startup?.promise;
  document.body.getBoundingClientRect(); // laying the page out starts the fonts loading
  await document.fonts.ready;
  document.querySelector(":target, .what-if.linked")?.scrollIntoView();
}

offerAllCode();
keepPunctuationWithFormulas();
window.addEventListener("load", returnToTarget);
