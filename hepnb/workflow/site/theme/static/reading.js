// Small aids to reading. A page can still be read if they do not run.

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

/** A browser would break a number such as 3.9e-05 after its minus sign. */
function keepNumbersWhole() {
  for (const cell of document.getElementsByTagName("td")) {
    if (/^[\d.e+-]+$/.test(cell.textContent.trim())) {
      cell.style.whiteSpace = "nowrap";
    }
  }
}

/** A tap on a figure shows it at its full size, where a phone can read the labels. */
function offerLargeFigures() {
  for (const figure of document.querySelectorAll("article img")) {
    const button = Object.assign(document.createElement("button"), { className: "enlarge" });
    figure.replaceWith(button);
    button.append(figure);
    button.addEventListener("click", () => {
      const dialog = document.createElement("dialog");
      const close = Object.assign(document.createElement("button"), { textContent: "✕" });
      dialog.append(close, figure.cloneNode());
      dialog.addEventListener("click", () => dialog.close());
      dialog.addEventListener("close", () => dialog.remove());
      document.body.append(dialog);
      dialog.showModal();
    });
  }
}

/** A box that scrolls needs the keyboard's focus. One that fits would only be in the way. */
function focusOnlyWhatScrolls() {
  const observer = new ResizeObserver((changes) => {
    const boxes = changes.map(({ target }) => target);
    const scrolling = new Set(boxes.filter((box) => box.scrollWidth > box.clientWidth + 1));
    for (const box of boxes) {
      box.setAttribute("tabindex", scrolling.has(box) ? "0" : "-1");
    }
  });
  for (const box of document.querySelectorAll("article :is(.math, .table-wrapper, .output, pre)")) {
    observer.observe(box);
  }
}

/** The blocks of the page. A translation has the same ones, in the same order. */
function blocks() {
  const all = document.querySelectorAll("article :is(h1, h2, h3, p, tr, img, div.math, .what-if)");
  return [...all].filter((block) => !block.matches(".what-if *, .translation-note"));
}

/** The link to the other language takes along the reader's place, and the state of the sliders. */
function keepPlaceInOtherLanguage() {
  for (const link of document.getElementsByTagName("a")) {
    if (
      link.matches(".language") &&
      link.pathname.endsWith(location.pathname.split("/").pop() ?? "")
    ) {
      link.addEventListener("click", () => {
        const top = document.querySelector(".mobile-header")?.clientHeight ?? 0;
        const place = blocks().findIndex(
          (block) => block.checkVisibility() && block.getBoundingClientRect().bottom > top,
        );
        link.search = scrollY > 0 ? `place=${place}` : "";
        link.hash = location.hash.startsWith("#explorer=") ? location.hash : "";
      });
    }
  }
}

/** Typesetting moves everything, so a link's target has to be found again afterwards. */
async function afterTypesetting() {
  await Reflect.get(window, "MathJax")?.startup?.promise;
  document.body.getBoundingClientRect(); // laying the page out starts the fonts loading
  await document.fonts.ready;
  const place = blocks()[Number(new URLSearchParams(location.search).get("place") ?? NaN)];
  if (place) {
    place.closest("details")?.toggleAttribute("open", true);
    history.replaceState(null, "", location.pathname + location.hash);
  }
  (place ?? document.querySelector(":target, .what-if.linked"))?.scrollIntoView();
  focusOnlyWhatScrolls();
}

offerAllCode();
offerLargeFigures();
keepNumbersWhole();
keepPunctuationWithFormulas();
keepPlaceInOtherLanguage();
window.addEventListener("load", afterTypesetting);
