import uPlot from "./uplot.js";
import { h } from "./dom.js";

const FONT_PIXELS = 11;
const plots = new Map();
const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);

/**
 * A place for a line chart, which `drawCharts` fills. Series are {label, tone, values}, with `dash`, `width`, `steps` or the size of `dots`;
 * markers are
 * {label, x, y}, and lie on the first series. A new key makes a new chart.
 */
export function chart(key, spec) {
  const element = h("div.chart", { "data-key": key, role: "img", "aria-label": `${spec.yLabel} against ${spec.xLabel}` });
  element.chart = spec;
  return element;
}

export function drawCharts() {
  for (const [element, plot] of plots) {
    if (!element.isConnected) {
      plot.destroy();
      plots.delete(element);
    }
  }
  for (const element of document.querySelectorAll(".chart")) {
    const { x, series, height } = element.chart;
    const data = [x, ...series.map((each) => each.values)];
    const size = { width: element.clientWidth, height };
    const plot = plots.get(element);
    if (plot) {
      if (plot.width !== size.width) plot.setSize(size);
      plot.setData(data);
    } else {
      plots.set(element, new uPlot({ ...size, ...options(element) }, data, element));
    }
  }
}

function options(element) {
  const spec = element.chart;
  const font = `${FONT_PIXELS}px system-ui, sans-serif`;
  const axis = { stroke: colour("muted"), font, labelFont: font, labelSize: 18, grid: { stroke: colour("line"), width: 1 }, ticks: { show: false } };
  const marked = () => (element.chart.markers ?? []).map((marker) => marker.y).filter((y) => y != null);
  const shown = () => [...(spec.fromZero === false ? [] : [0]), ...marked()];
  return {
    padding: [12, 32, 0, 0],
    cursor: { drag: { x: false, y: false }, y: false },
    scales: {
      x: { time: false },
      y: { range: (_, low, high) => uPlot.rangeNum(Math.min(low ?? 0, ...shown()), Math.max(high ?? 0, ...shown()), 0.1, true) },
    },
    axes: [
      { ...axis, label: spec.xLabel, size: 28, space: 80, values: (_, ticks) => ticks.map(spec.xText), ...spec.xAxis },
      { ...axis, label: spec.yLabel, size: 62, values: (_, ticks) => ticks.map(spec.yTick) },
    ],
    series: [
      { label: spec.xName, value: (_, value) => (value == null ? "" : spec.xText(value)) },
      ...spec.series.map(({ label, tone, dash, width, steps, dots }) => ({
        label, dash, stroke: colour(tone), width: width ?? (dash ? 1.25 : 2),
        ...(steps && { paths: uPlot.paths.stepped({ align: 1 }) }),
        ...(dots && { paths: () => null }),
        points: { show: Boolean(dots), size: dots, fill: colour(tone) },
        value: (_, value) => (value == null ? "" : spec.yText(value)),
      })),
    ],
    hooks: { draw: [(plot) => drawMarkers(plot, element.chart.markers ?? [])] },
  };
}

/** Each label takes the first row in which it touches no other. */
function drawMarkers(plot, markers) {
  const { ctx, bbox } = plot;
  const pixel = devicePixelRatio;
  const taken = [];
  ctx.save();
  ctx.font = `${(FONT_PIXELS + 1) * pixel}px system-ui, sans-serif`;
  ctx.textBaseline = "top";
  ctx.lineWidth = pixel;
  ctx.setLineDash([]);
  for (const marker of markers) {
    const x = plot.valToPos(marker.x, "x", true);
    const width = Math.min(ctx.measureText(marker.label).width, bbox.width / 2) + 10 * pixel;
    const onRight = x > bbox.left + bbox.width / 2;
    const [left, right] = onRight ? [x - width, x] : [x, x + width];
    let row = 0;
    while (taken.some((other) => other.row === row && other.left < right && left < other.right)) row++;
    taken.push({ row, left, right });
    const top = bbox.top + row * 16 * pixel;
    ctx.strokeStyle = colour("muted");
    ctx.fillStyle = colour(marker.tone ?? "text");
    ctx.beginPath();
    ctx.moveTo(x, top);
    ctx.lineTo(x, bbox.top + bbox.height);
    ctx.stroke();
    if (marker.y != null) {
      ctx.beginPath();
      ctx.arc(x, plot.valToPos(marker.y, "y", true), 4.5 * pixel, 0, 2 * Math.PI);
      ctx.fill();
    }
    ctx.textAlign = onRight ? "right" : "left";
    ctx.fillText(marker.label, x + (onRight ? -5 : 5) * pixel, top, bbox.width / 2);
  }
  ctx.restore();
}
