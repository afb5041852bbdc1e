// The chart library behind a few helpers: every chart is a captioned figure that follows its own width.
{
  const S = globalThis.Sojourn;
  S.colours = ["#17608a", "#c96a00", "#22763f", "#8a4b9e", "#7d8894"];

  const watcher = new ResizeObserver((entries) => {
    for (const { target, contentRect } of entries) {
      const drawn = echarts.getInstanceByDom(target);
      if (!target.isConnected) {
        drawn?.dispose();
        watcher.unobserve(target);
      } else if (contentRect.width > 0) {
        const chart = drawn ?? echarts.init(target, null, { renderer: "svg" });
        chart.resize();
        chart.setOption(target.option(contentRect.width));
      }
    }
  });

  /** The option may be a function of the width. */
  S.chart = (title, note, option, height = 250) => {
    const area = S.el("div", {
      role: "img",
      "aria-label": `${title}. ${note}`,
      style: `height:${height}px;overflow:hidden`,
    });
    area.option = (width) => ({
      animation: false,
      color: S.colours,
      textStyle: { fontFamily: "system-ui, sans-serif" },
      grid: { left: 60, right: 20, top: 32, bottom: 44 },
      tooltip: {
        trigger: "item",
        renderMode: "richText",
        confine: true,
        valueFormatter: (value) => (typeof value === "number" ? S.number(value) : value),
      },
      ...(typeof option === "function" ? option(width) : option),
    });
    watcher.observe(area);
    return S.el("figure", S.el("figcaption", S.el("b", title), S.el("span.soft", note)), area);
  };

  S.axis = (name, more = {}) => ({
    type: "value",
    name,
    nameLocation: "middle",
    nameGap: 28,
    splitLine: { lineStyle: { color: "#edf0f3" } },
    axisLabel: { hideOverlap: true },
    ...more,
  });
  S.upAxis = (name, more = {}) => S.axis(name, { nameGap: 46, ...more });
  S.legend = { top: 0, itemHeight: 10 };

  /** A line with the band between two others. */
  S.bandSeries = (x, estimate, lower, upper, symbols = false) => [
    {
      type: "custom",
      silent: true,
      clip: true,
      data: lower.includes(null) || upper.includes(null) ? [] : x.map((at, i) => [at, lower[i], upper[i]]),
      encode: { x: 0, y: [1, 2] },
      renderItem: (item, api) =>
        item.dataIndex > 0
          ? null
          : {
              type: "polygon",
              shape: {
                points: [
                  ...x.map((at, i) => api.coord([at, lower[i]])),
                  ...x.map((at, i) => api.coord([at, upper[i]])).reverse(),
                ],
              },
              style: { fill: "#17608a2e", stroke: x.length > 1 ? "none" : S.colours[0] },
            },
    },
    { type: "line", color: S.colours[0], showSymbol: symbols, data: x.map((at, i) => [at, estimate[i]]) },
  ];

  S.band = (title, note, band, xName, yName, y = {}) =>
    band &&
    S.chart(title, note, {
      xAxis: S.axis(xName, { scale: true }),
      yAxis: S.upAxis(yName, y),
      series: S.bandSeries(band.x, band.estimate, band.lower, band.upper),
    });

  /** Estimates with their intervals, one under the other. */
  S.forest = (title, note, labels, summaries) =>
    S.chart(
      title,
      note,
      {
        grid: { left: 8, right: 20, top: 8, bottom: 30 },
        xAxis: S.axis("", { scale: true }),
        yAxis: {
          type: "category",
          data: labels,
          inverse: true,
          axisLine: { onZero: false },
          axisLabel: { interval: 0, width: 150, overflow: "truncate" },
        },
        series: [
          {
            type: "custom",
            silent: true,
            encode: { x: [1, 2], y: 0 },
            data: summaries.map((each, i) => [i, each.lower, each.upper]),
            renderItem: (_, api) => {
              const [[x1, y], [x2]] = [1, 2].map((end) => api.coord([api.value(end), api.value(0)]));
              return Number.isFinite(x1 + x2)
                ? { type: "line", shape: { x1, y1: y, x2, y2: y }, style: { stroke: S.colours[0], lineWidth: 2 } }
                : null;
            },
          },
          { type: "scatter", color: S.colours[0], symbolSize: 8, data: summaries.map((each, i) => [each.estimate, i]) },
        ],
      },
      50 + 20 * labels.length,
    );
}
