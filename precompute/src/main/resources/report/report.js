// Draws each element that carries a chart's data.

const COLOURS = ["#1f6fb2", "#e07b20", "#2e9463", "#b8405e", "#7a5cb8", "#6b7280", "#a08a12", "#1597a5"];
const AXIS = { stroke: "#475161", font: "12px system-ui", labelFont: "12px system-ui", labelSize: 18, grid: { stroke: "#e8ebef", width: 1 }, ticks: { show: false } };
const PRINTED_WIDTH = 325;
const digits = (value) => (value == null ? "" : Number(value.toPrecision(4)).toLocaleString("en", { maximumSignificantDigits: 4 }));
const short = (value) => value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 4 });

function style({ kind, series }, index) {
  const stroke = COLOURS[index % COLOURS.length];
  if (series[index].dots) return { stroke, paths: () => null, points: { show: true, size: 10, fill: stroke } };
  if (kind !== "bars") return { stroke, width: kind === "time" ? 1 : 1.75, points: { show: false } };
  const align = series.length === 1 ? 0 : 2 * index - 1;
  return { stroke, fill: stroke, points: { show: false }, paths: uPlot.paths.bars({ size: [0.7 / series.length], align }) };
}

for (const element of document.querySelectorAll("[data-chart]")) {
  const chart = JSON.parse(element.dataset.chart);
  const bars = chart.kind === "bars";
  const time = chart.kind === "time";
  const plot = new uPlot(
    {
      width: element.clientWidth,
      height: 230,
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "UTC"),
      scales: {
        x: { time, ...(bars && { range: [0.5, chart.x.length + 0.5] }) },
        y: bars || time ? { range: (_, least, most) => [Math.min(0, least * 1.05), most > 0 ? most * 1.05 : least < 0 ? 0 : 1] } : {},
      },
      axes: [
        { ...AXIS, label: chart.xLabel, size: time ? 40 : 26, ...(!time && { values: (_, ticks) => ticks.map(short) }), ...(bars && { incrs: [1, 2, 5, 10] }) },
        { ...AXIS, label: chart.yLabel, size: 64, values: (_, ticks) => ticks.map(digits) },
      ],
      series: [
        { label: "at", value: (_, value) => (time && value != null ? new Date(value * 1000).toISOString() : digits(value)) },
        ...chart.series.map(({ label }, index) => ({ label, value: (_, value) => digits(value), ...style(chart, index) })),
      ],
    },
    [chart.x, ...chart.series.map(({ y }) => y)],
    element,
  );
  new ResizeObserver(() => plot.setSize({ width: element.clientWidth, height: plot.height })).observe(element);
  // Printing lays the page out anew without telling an observer, so the chart is drawn for the column of a sheet.
  addEventListener("beforeprint", () => plot.batch(() => plot.setSize({ width: PRINTED_WIDTH, height: plot.height })));
  addEventListener("afterprint", () => plot.setSize({ width: element.clientWidth, height: plot.height }));
}
