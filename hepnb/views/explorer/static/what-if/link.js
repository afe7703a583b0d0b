// On the site, keep the state of the controls in the page's address, so that a link restores it.

// The address follows the controls after this many milliseconds without a change, since browsers
// limit how often a page may change its address.
const LINK_DELAY = 250;

/**
 * Set the controls from the page's address, and from then on keep the address up to date.
 * @param {Explorer} explorer
 */
function linkToAddress(explorer) {
  const { place } = explorer;
  const number = `${[...document.querySelectorAll(".what-if")].indexOf(place) + 1}`;
  const follow = () => {
    const link = new URLSearchParams(location.hash.slice(1));
    if (link.get("explorer") !== number) {
      return;
    }
    explorer.notice.textContent = "";
    explorer.open(explorer.questions[0].name);
    explorer.open(link.get("scenario") ?? explorer.question.name);
    for (const [name, text] of explorer.form.defaults) {
      explorer.form.set(name, text); // The link lists what differs from these.
    }
    explorer.pins = link.getAll("pin").slice(-PINS.length);
    for (const [name, text] of link) {
      if (!["explorer", "scenario", "pin"].includes(name) && !explorer.form.set(name, text)) {
        explorer.notice.textContent = say("badLink", { part: `${name}=${text}` });
      }
    }
    explorer.refresh();
    place.classList.add("linked");
    place.scrollIntoView();
  };
  follow();
  window.addEventListener("hashchange", follow);

  let timer = 0;
  place.addEventListener("asked", () => {
    const { form, question, pins } = explorer;
    const texts = [["explorer", number], ["scenario", question.name], ...form.edited()];
    const link = new URLSearchParams([...texts, ...pins.map((pin) => ["pin", pin])]);
    clearTimeout(timer);
    timer = setTimeout(() => history.replaceState(null, "", `#${link}`), LINK_DELAY);
  });
}
