// Draw a view. uPlot gives the axes and the cursor; the curves need not be functions of x.

// The picture is this many pixels high. With the answer and the buttons, it fits a laptop's screen.
const PICTURE_HEIGHT = 250;

// Below this width in pixels, as on a phone, the picture is lower, so that a slider fits under it.
const PHONE_WIDTH = 390;
const PHONE_HEIGHT = 200;

// A digit of a tick's label is this many pixels wide. The axis leaves room for its longest label.
const DIGIT_WIDTH = 6.2;

// This grey can be read on a light page and on a dark one.
const AXIS_COLOUR = "#7d8188";

class Picture {
  constructor() {
    this.panels = element("div", { className: "panels" });
    this.key = element("p", { className: "key" });
    this.node = element("div", { className: "picture" }, this.panels, this.key);
    /** @type {uPlot[]} */
    this.charts = [];
    /** @type {View} */
    this.view = { panels: [], xLabel: "" };
    this.layout = "";
    this.width = 0; // It is kept, since asking for it makes the browser lay out the page.
    const resized = () => {
      this.width = this.node.clientWidth;
      this.draw(this.view);
    };
    new ResizeObserver(() => requestAnimationFrame(resized)).observe(this.node);
  }

  /** @param {View} view */
  draw(view) {
    this.view = view;
    const { panels, logX, logY, isPlane } = view;
    const fullWidth = this.width || this.node.clientWidth;
    const layout = JSON.stringify([
      fullWidth,
      logX,
      logY,
      isPlane,
      panels.map(({ title }) => title),
    ]);
    if (layout !== this.layout) {
      this.layout = layout;
      this.layOut(fullWidth);
    }
    for (const [k, { series }] of panels.entries()) {
      const x = limits(series, "x", logX, isPlane ? 0.04 : 0);
      const y = limits(series, "y", logY, isPlane ? 0.04 : 0.02);
      this.charts[k].setData([x, y]);
    }
    this.showKey();
  }

  /** @param {number} fullWidth in pixels */
  layOut(fullWidth) {
    const { panels } = this.view;
    for (const chart of this.charts) {
      chart.destroy();
    }
    const columns = panels.length === 4 || fullWidth < PHONE_WIDTH ? 2 : 3;
    const rows = Math.ceil(panels.length / columns);
    const width = Math.floor(fullWidth / Math.min(columns, panels.length));
    const height = (fullWidth < PHONE_WIDTH ? PHONE_HEIGHT : PICTURE_HEIGHT) / Math.min(rows, 2);
    this.panels.replaceChildren();
    this.charts = panels.map(
      ({ title }, k) =>
        new uPlot({ title, width, height, ...this.options(k) }, [[], []], this.panels),
    );
  }

  /**
   * @param {number} k the number of the panel
   * @returns {Omit<uPlot.Options, "width" | "height">}
   */
  options(k) {
    /** @type {uPlot.Axis} */
    const axis = {
      stroke: AXIS_COLOUR,
      font: "11px sans-serif",
      grid: { stroke: "#85898f22", width: 1 },
      ticks: { show: false },
      gap: 4,
      values: (_, ticks) => ticks.map((tick) => (tick === null ? "" : formatNumber(tick))),
    };
    /** @type {uPlot.Axis} every second power of ten, so that the labels have room */
    const decades = {
      splits: (_, _axis, low) => [0, 2, 4].map((step) => 10 ** (Math.ceil(Math.log10(low)) + step)),
      filter: (_, ticks) => ticks,
    };
    /** @type {(isLog?: boolean) => uPlot.Scale} */
    const scale = (isLog) => ({ time: false, distr: isLog ? 3 : 1, range: (_, a, b) => [a, b] });
    return {
      padding: [8, 16, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: false } },
      scales: { x: scale(this.view.logX), y: scale(this.view.logY) },
      axes: [
        { ...axis, size: 20, space: 42, grid: { show: false }, ...(this.view.logX && decades) },
        {
          ...axis,
          space: 26,
          ...(this.view.logY && decades),
          size: (_, labels) =>
            10 + DIGIT_WIDTH * Math.max(3, ...(labels ?? []).map((label) => label.length)),
        },
      ],
      series: [{}, { paths: () => null, points: { show: false } }],
      hooks: {
        draw: [(chart) => this.paint(chart, this.view.panels[k])],
        setCursor: [(chart) => this.showKey(chart, k)],
      },
    };
  }

  /**
   * @param {uPlot} chart
   * @param {Panel} [panel]
   */
  paint(chart, panel) {
    const { ctx, bbox } = chart;
    ctx.save();
    Object.assign(ctx, { fillStyle: AXIS_COLOUR, textAlign: "center", textBaseline: "middle" });
    if (this.view.verticalLine) {
      ctx.fillRect(
        Math.round(chart.valToPos(this.view.verticalLine, "x", true)),
        bbox.top,
        1,
        bbox.height,
      );
    }
    ctx.beginPath();
    ctx.rect(bbox.left, 0, bbox.width, bbox.top + bbox.height);
    ctx.clip();
    for (const { x, y, colour, width = 2, dashes = [], mark } of panel?.series ?? []) {
      Object.assign(ctx, { strokeStyle: colour, fillStyle: colour, lineJoin: "round" });
      ctx.lineWidth = width * uPlot.pxRatio;
      ctx.setLineDash(dashes.map((dash) => dash * uPlot.pxRatio));
      ctx.beginPath();
      for (const k of x.keys()) {
        // A logarithmic axis has no place for 0, and the canvas skips such a point.
        const [left, top] = [chart.valToPos(x[k], "x", true), chart.valToPos(y[k], "y", true)];
        if (mark) {
          ctx.fillText(mark, left, top);
        } else {
          ctx.lineTo(left, top);
        }
      }
      ctx.stroke();
    }
    ctx.restore();
  }

  /**
   * The key to the curves. Under the pointer, it gives the values at the nearest point.
   * @param {uPlot} [chart]
   */
  showKey(chart, k = 0) {
    const { panels, xLabel, isPlane } = this.view;
    const { left = -1, top = -1 } = chart?.cursor ?? {};
    let place = xLabel;
    const entries = (panels[k]?.series ?? []).map(({ x, y, label, colour, mark, dashes }) => {
      let text = label;
      if (chart && left >= 0 && x.length > 0) {
        const distances = x.map((_, i) => {
          const down = isPlane ? chart.valToPos(y[i], "y") - top : 0;
          return Math.hypot(chart.valToPos(x[i], "x") - left, down) || 0;
        });
        const i = distances.indexOf(Math.min(...distances));
        const [first, second] = [formatNumber(x[i], 4), formatNumber(y[i], 4)];
        text += isPlane ? ` (${first}, ${second})` : ` ${second}`;
        place = isPlane ? xLabel : `t = ${first}`;
      }
      const sample = element("b", { style: `color: ${colour}` }, mark ?? (dashes ? "╍╍" : "━━"));
      return element("span", {}, sample, " ", element("i", {}, text));
    });
    this.key.replaceChildren(...entries, element("i", {}, `→ ${place}`));
  }
}

/**
 * The ends of an axis. A linear one includes 0.
 * @param {Series[]} series
 * @param {"x" | "y"} axis
 * @param {boolean | undefined} isLog
 * @param {number} margin a share of its length
 */
function limits(series, axis, isLog, margin) {
  let [low, high] = [0, 0];
  for (const each of series) {
    const finite = each[axis].filter(Number.isFinite);
    low = Math.min(low, ...finite);
    high = Math.max(high, ...finite);
  }
  high ||= 1;
  if (isLog) {
    return [high / 10 ** LOG_DECADES, high * (1 + 10 * margin)];
  }
  return [low - margin * (high - low), high + 2 * margin * (high - low)];
}
