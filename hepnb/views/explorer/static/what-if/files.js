// Write the files that a reader can save: a scenario, a table and a figure. Each is a data URL.

// A saved figure is this many pixels wide, so that it is the same on every screen.
const FIGURE_WIDTH = 900;

// Each line of text above a saved figure takes this many pixels, so that the lines do not overlap.
const LINE_PIXELS = 18;

/** @param {string} text */
function asDataUrl(text) {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return `data:application/octet-stream;base64,${btoa(bytes.join(""))}`;
}

/**
 * The changed run, with the change as its title. JSON is valid in YAML.
 * @param {ParsedForm} parsed
 */
function scenarioFile({ setting, change }) {
  const { question } = setting;
  const base = question.hasFile ? { scenario: question.name } : {};
  const lines = [`# ${say("savedTitle", { change: changePhrase(question, change) })}`];
  for (const [key, part] of Object.entries({ ...base, ...sectionsOf(setting, change) })) {
    lines.push(`${key}: ${JSON.stringify(part, null, 2).replaceAll("\n", "\n  ")}`);
  }
  return asDataUrl(`${lines.join("\n")}\n`);
}

/**
 * Each run's states and new infections. Every heading starts with our own word for the run, so a
 * spreadsheet takes no text of the user's for a formula.
 * @param {Setting} setting
 * @param {DrawnRun[]} runs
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
  return asDataUrl(`${lines.join("\n")}\n`);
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
  await null; // uPlot draws in a microtask.
  const top = LINE_PIXELS * (lines.length + 1);
  const scale = uPlot.pxRatio;
  const [width, height] = [FIGURE_WIDTH * scale, (top + picture.node.clientHeight) * scale];
  const canvas = element("canvas", { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.scale(scale, scale);
  Object.assign(context, { fillStyle: "black", font: "12px sans-serif", textBaseline: "top" });
  for (const [k, line] of lines.entries()) {
    context.fillText(line, 4, 4 + k * LINE_PIXELS, FIGURE_WIDTH - 8);
  }
  const corner = picture.node.getBoundingClientRect();
  for (const part of picture.node.querySelectorAll("canvas, .u-title, .key b, .key i")) {
    const box = part.getBoundingClientRect();
    const [x, y] = [4 + box.x - corner.x, top + box.y - corner.y];
    if (part instanceof HTMLCanvasElement) {
      context.drawImage(part, x, y, box.width, box.height);
    } else if (part instanceof HTMLElement) {
      context.fillStyle = part.style.color || "black";
      context.fillText(part.textContent, x, y, box.width);
    }
  }
  picture.draw({ panels: [], xLabel: "" });
  picture.node.remove();
  return canvas.toDataURL();
}
