#include <fmt/core.h>

#include <span>

#include "study/analysis.h"
#include "study/charts.h"
#include "study/measure_label.h"

namespace takt {
namespace {

constexpr std::string_view kStudyStyle = R"(
* { box-sizing: border-box; margin: 0; }
body { max-width: 1380px; margin: 0 auto; padding: 28px; background: #f3f5f8; color: #14202e;
  font: 14px/1.45 Inter, system-ui, "Segoe UI", Roboto, Arial, sans-serif; overflow-wrap: anywhere; }
.brand { color: #1f6fb2; font-size: 12px; font-weight: 700; letter-spacing: 0.09em; text-transform: uppercase; }
h1 { font-size: 30px; letter-spacing: -0.02em; }
h2 { margin-bottom: 10px; font-size: 17px; }
h3 { margin: 14px 0 6px; font-size: 14px; }
section { margin-top: 16px; padding: 18px 22px; border: 1px solid #d9dfe6; border-radius: 10px; background: white; overflow-x: auto; }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(480px, 100%), 1fr)); gap: 4px 36px; }
text { fill: #5b6878; font-size: 12px; }
ul { display: flex; flex-wrap: wrap; gap: 2px 18px; justify-content: center; padding: 0; list-style: none; font-size: 13px; }
li i { display: inline-block; width: 22px; margin: 0 6px 4px 0; }
table { width: 100%; margin: 8px 0; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 0 4px 20px; border-bottom: 1px solid #e3e7ec; text-align: right; white-space: nowrap; }
th:first-child, td:first-child { padding-left: 0; text-align: left; }
th, .note { color: #5b6878; font-weight: 400; }
.verdict { max-width: 1000px; margin-bottom: 14px; }
.verdict p { margin-top: 4px; }
.caveats { border-color: #e69f00; background: #fff8e8; }
tr.best { font-weight: 650; }
summary { margin-top: 12px; cursor: pointer; }
)";

using Panels = std::span<const Analysis::Panel>;

std::string panel_table(const Analysis& analysis, const Analysis::Panel& panel) {
  std::string html;
  const std::vector<std::vector<std::string>> rows = analysis.table(panel);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    html += i == panel.best + 1 ? R"(<tr class="best">)" : "<tr>";
    for (const std::string& cell : rows[i])
      html += fmt::format("<{0}>{1}</{0}>", i == 0 ? "th" : "td", html_text(cell));
    html += "</tr>\n";
  }
  return "<table>" + html + "</table>";
}

/// Puts the first sentence in an element with the tag `lead`, and each other one in a paragraph.
std::string verdict_html(const Analysis& analysis, const Analysis::Panel& panel,
                         std::string_view lead) {
  std::string html;
  for (const std::string& sentence : conclusion_of(analysis, panel))
    html += fmt::format("<{0}>{1}</{0}>", html.empty() ? lead : "p", html_text(sentence));
  return R"(<div class="verdict">)" + html + "</div>";
}

/// Draws one panel as intervals. Several panels, which differ in the last shown factor, become
/// lines.
std::string chart_of(const Analysis& analysis, Panels panels, std::size_t measure) {
  std::vector<std::string> labels;
  std::vector<Estimate> means;
  std::vector<Series> series;
  for (std::size_t row = 0; row < panels.front().rows.size(); ++row) {
    labels.push_back(panels.front().rows[row].label);
    means.push_back(panels.front().rows[row].means[measure]);
    series.push_back({labels.back()});
    for (const Analysis::Panel& panel : panels)
      series.back().points.push_back(panel.rows[row].means[measure]);
  }
  if (panels.size() == 1) return interval_chart(labels, means, panels.front().best);
  std::vector<std::string> steps;
  for (const Analysis::Panel& panel : panels) steps.push_back(panel.levels.back());
  return line_chart(analysis.shown.back()->name, steps, series);
}

std::string chart_title(const Analysis& analysis, std::size_t measure) {
  const std::string& key = analysis.measures[measure].name();
  const std::string name = MeasureLabel::of(key, analysis.study->unit).name;
  return name == key ? key : fmt::format("{}: {}", key, name);
}

std::string section_of(const Analysis& analysis, Panels panels) {
  const std::size_t factors = analysis.shown.size();
  const bool alone = panels.size() == 1;
  const std::string title = analysis.title(panels.front(), alone ? factors : factors - 1);
  std::string html = title.empty() ? "" : "<h2>" + html_text(title) + "</h2>";
  if (alone)
    html += verdict_html(analysis, panels.front(), "h2") + panel_table(analysis, panels.front());
  html += R"(<div class="charts">)";
  for (std::size_t i = 0; i < analysis.study->shown; ++i) {
    html += fmt::format("<div><h3>{}</h3>{}</div>\n", html_text(chart_title(analysis, i)),
                        chart_of(analysis, panels, i));
  }
  html += "</div>";
  if (alone) return html;
  html += "<details><summary>The figures</summary>";
  for (const Analysis::Panel& panel : panels) {
    html += fmt::format("<h3>{}</h3>{}{}", html_text(analysis.title(panel, factors)),
                        panel_table(analysis, panel), verdict_html(analysis, panel, "p"));
  }
  return html + "</details>";
}

std::string sections_of(const Analysis& analysis) {
  const std::size_t steps = analysis.shown.empty() ? 1 : analysis.shown.back()->levels.size();
  std::string sections;
  for (std::size_t first = 0; first < analysis.panels.size(); first += steps) {
    sections += "<section>" + section_of(analysis, Panels(analysis.panels).subspan(first, steps)) +
                "</section>\n";
  }
  return sections;
}

std::string caveats_html(const Analysis& analysis) {
  std::string html;
  for (const std::string& caveat : caveats_of(analysis)) html += "<p>" + html_text(caveat) + "</p>";
  return html.empty() ? "" : R"(<section class="caveats">)" + html + "</section>\n";
}

}  // namespace

std::string study_page(const Analysis& analysis) {
  std::string sections = caveats_html(analysis) + sections_of(analysis);
  for (const Analysis& marginal : analysis.marginals) sections += sections_of(marginal);
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0}</title><style>{1}</style></head>
<body><p class="brand">Takt study</p><h1>{0}</h1><p class="note">{2}</p>
{3}</body></html>
)",
                     html_text(analysis.study->name), kStudyStyle, html_text(analysis.method()),
                     sections);
}

}  // namespace takt
