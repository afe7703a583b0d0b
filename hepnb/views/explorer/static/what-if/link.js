// On the site, the page's address holds the what-if, so that it can be sent as a link.

const LINK_DELAY = 250; // milliseconds: browsers limit how often a page may change its address

/**
 * Keep the what-if in the page's address, and open the one that the address holds.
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
    for (const [name, text] of explorer.form.usual) {
      explorer.form.set(name, text); // the link says how each control differs from these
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
