// A what-if as files: a scenario that replays, a table, and a figure. Each is a data URL.

const FIGURE_WIDTH = 900; // pixels, whatever the screen's width
const LINE_HEIGHT = 18;

/** @param {string} text */
function asAddress(text) {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return `data:application/octet-stream;base64,${btoa(bytes.join(""))}`;
}

/**
 * The changed run, with the change as its title. JSON is valid in YAML.
 * @param {Reading} reading
 */
function scenarioFile({ setting, change }) {
  const { question } = setting;
  const base = question.hasFile ? { scenario: question.name } : {};
  const lines = [`# ${say("savedTitle", { change: described(question, change) })}`];
  for (const [key, part] of Object.entries({ ...base, ...sectionsOf(setting, change) })) {
    lines.push(`${key}: ${JSON.stringify(part, null, 2).replaceAll("\n", "\n  ")}`);
  }
  return asAddress(`${lines.join("\n")}\n`);
}

/**
 * Each run's states and new infections. Every heading starts with our own word for the run, so a
 * spreadsheet takes no text of the user's for a formula.
 * @param {Setting} setting
 * @param {Run[]} runs
 */
function tableFile({ question, times }, runs) {
  const routes =
    question.routes.length > 1 ? [...question.routes, say("allRoutes")] : question.routes;
  const names = question.states.map(({ name }) => name);
  names.push(...routes.map((route) => say("infectionsColumn", { route })));
  const headings = ["t"];
  const columns = [times];
  for (const { label, outcome } of runs) {
    const total = times.map((_, k) => sum(outcome.counts.map((count) => count[k])));
    headings.push(...names.map((name) => say("column", { run: label, name })));
    columns.push(...[...outcome.courses, ...outcome.counts, total].slice(0, names.length));
  }
  const lines = [headings.map((heading) => `"${heading.replaceAll('"', '""')}"`)];
  lines.push(...times.map((_, k) => columns.map((column) => `${column[k]}`)));
  return asAddress(`${lines.join("\n")}\n`);
}

/**
 * The view on white, under some lines of text.
 * @param {View} view
 * @param {string[]} lines
 * @param {HTMLElement} place where it is drawn for an instant
 */
async function figureFile(view, lines, place) {
  const picture = new Picture();
  picture.node.style.cssText = `position: fixed; left: 0; top: 0; width: ${FIGURE_WIDTH}px`;
  place.append(picture.node);
  picture.draw(view);
  await null; // uPlot draws in a microtask
  const top = LINE_HEIGHT * (lines.length + 1);
  const scale = uPlot.pxRatio;
  const [width, height] = [FIGURE_WIDTH * scale, (top + picture.node.clientHeight) * scale];
  const canvas = element("canvas", { width, height });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.fillStyle = "white";
  pen.fillRect(0, 0, width, height);
  pen.scale(scale, scale);
  Object.assign(pen, { fillStyle: "black", font: "12px sans-serif", textBaseline: "top" });
  for (const [k, line] of lines.entries()) {
    pen.fillText(line, 4, 4 + k * LINE_HEIGHT, FIGURE_WIDTH - 8);
  }
  const corner = picture.node.getBoundingClientRect();
  for (const part of picture.node.querySelectorAll("canvas, .u-title, .key b, .key i")) {
    const box = part.getBoundingClientRect();
    const [x, y] = [4 + box.x - corner.x, top + box.y - corner.y];
    if (part instanceof HTMLCanvasElement) {
      pen.drawImage(part, x, y, box.width, box.height);
    } else if (part instanceof HTMLElement) {
      pen.fillStyle = part.style.color || "black";
      pen.fillText(part.textContent, x, y, box.width);
    }
  }
  picture.draw({ panels: [], across: "" });
  picture.node.remove();
  return canvas.toDataURL();
}
