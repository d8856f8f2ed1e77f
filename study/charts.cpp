#include "study/charts.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace takt {
namespace {

constexpr double kChartWidth = 620;
constexpr std::size_t kLongestChartLabel = 32;
/// The palette of Okabe and Ito, which suits colour-blind readers. Further lines are dashed.
constexpr std::array kColours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                              "#e69f00", "#56b4e9", "#14202e"};

/// Maps values to pixels. Its range has round ends, and includes zero and every interval.
class Axis {
 public:
  Axis(const std::vector<Estimate>& estimates, double from, double to) : from_(from), to_(to) {
    for (const Estimate& estimate : estimates) {
      low_ = std::fmin(low_, std::fmin(estimate.mean, estimate.low()));
      high_ = std::fmax(high_, std::fmax(estimate.mean, estimate.high()));
    }
    const double rough = high_ > low_ ? (high_ - low_) / 5 : 1;
    const double power = std::pow(10, std::floor(std::log10(rough)));
    step_ = power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
    low_ = std::floor(low_ / step_) * step_;
    high_ = std::max(std::ceil(high_ / step_) * step_, low_ + step_);
  }

  double operator()(double value) const {
    return from_ + (to_ - from_) * (value - low_) / (high_ - low_);
  }
  std::vector<double> ticks() const {
    std::vector<double> ticks;
    for (std::int64_t i = std::llround(low_ / step_); i <= std::llround(high_ / step_); ++i)
      ticks.push_back(static_cast<double>(i) * step_);
    return ticks;
  }

 private:
  double from_;
  double to_;
  double low_ = 0;
  double high_ = 0;
  double step_ = 1;
};

std::string svg_line(double x1, double y1, double x2, double y2, std::string_view colour,
                     double width) {
  return fmt::format(
      R"(<line x1="{:.1f}" y1="{:.1f}" x2="{:.1f}" y2="{:.1f}" stroke="{}" stroke-width="{}"/>)",
      x1, y1, x2, y2, colour, width);
}

std::string svg_label(double x, double y, std::string_view anchor, std::string text) {
  std::size_t cut = kLongestChartLabel;
  while (cut < text.size() && (static_cast<unsigned char>(text[cut]) & 0xC0U) == 0x80U) ++cut;
  if (cut < text.size()) text = text.substr(0, cut) + "…";
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", x, y, anchor,
                     html_text(text));
}

std::string svg_dot(double x, double y, std::string_view colour, const std::string& label,
                    const Estimate& estimate) {
  return fmt::format(
      R"(<circle cx="{:.1f}" cy="{:.1f}" r="4" fill="{}"><title>{}: {}</title></circle>)", x, y,
      colour, html_text(label), estimate.text());
}

std::string svg_picture(double height, const std::string& marks) {
  return fmt::format(R"(<svg viewBox="0 0 {} {}" role="img">{}</svg>)", kChartWidth, height, marks);
}

}  // namespace

std::string html_text(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    escaped += std::string_view("<>&\"'").find(c) == std::string_view::npos
                   ? std::string(1, c)
                   : fmt::format("&#{};", static_cast<int>(c));
  }
  return escaped;
}

std::string interval_chart(const std::vector<std::string>& labels,
                           const std::vector<Estimate>& estimates, std::size_t marked) {
  constexpr double kRow = 24;
  constexpr double kLeft = 220;
  const double bottom = kRow * static_cast<double>(labels.size());
  const Axis x(estimates, kLeft, kChartWidth - 24);
  std::string marks;
  for (const double tick : x.ticks()) {
    marks += svg_line(x(tick), 0, x(tick), bottom, "#e3e7ec", 1) +
             svg_label(x(tick), bottom + 16, "middle", fmt::format("{:g}", tick));
  }
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const double y = kRow * (static_cast<double>(i) + 0.5);
    const char* colour = kColours.at(i == marked ? 1 : 0);
    marks += svg_label(kLeft - 10, y + 4, "end", labels[i]);
    if (!std::isnan(estimates[i].margin))
      marks += svg_line(x(estimates[i].low()), y, x(estimates[i].high()), y, colour, 2);
    if (!std::isnan(estimates[i].mean))
      marks += svg_dot(x(estimates[i].mean), y, colour, labels[i], estimates[i]);
  }
  return svg_picture(bottom + 22, marks);
}

std::string line_chart(const std::string& axis, const std::vector<std::string>& steps,
                       const std::vector<Series>& series) {
  constexpr double kLeft = 56;
  constexpr double kBottom = 250;
  std::vector<Estimate> all;
  for (const Series& one : series) all.insert(all.end(), one.points.begin(), one.points.end());
  const Axis y(all, kBottom, 10);
  const auto x = [&](std::size_t step) {
    return kLeft + (kChartWidth - kLeft) * (static_cast<double>(step) + 0.5) /
                       static_cast<double>(steps.size());
  };
  std::string marks = svg_label((kLeft + kChartWidth) / 2, kBottom + 38, "middle", axis);
  for (const double tick : y.ticks()) {
    marks += svg_line(kLeft, y(tick), kChartWidth, y(tick), "#e3e7ec", 1) +
             svg_label(kLeft - 8, y(tick) + 4, "end", fmt::format("{:g}", tick));
  }
  for (std::size_t step = 0; step < steps.size(); ++step)
    marks += svg_label(x(step), kBottom + 18, "middle", steps[step]);
  std::string legend;
  for (std::size_t i = 0; i < series.size(); ++i) {
    const char* colour = kColours.at(i % kColours.size());
    const bool dashed = i >= kColours.size();
    std::string path;
    for (std::size_t step = 0; step < steps.size(); ++step) {
      const Estimate& point = series[i].points[step];
      if (std::isnan(point.mean)) continue;
      path += fmt::format("{:.1f},{:.1f} ", x(step), y(point.mean));
      if (!std::isnan(point.margin))
        marks += svg_line(x(step), y(point.low()), x(step), y(point.high()), colour, 1);
      marks += svg_dot(x(step), y(point.mean), colour, series[i].label, point);
    }
    marks += fmt::format(
        R"(<polyline points="{}" fill="none" stroke="{}" stroke-width="2" stroke-dasharray="{}"/>)",
        path, colour, dashed ? "6 4" : "none");
    legend += fmt::format(R"(<li><i style="border-top: 3px {} {}"></i>{}</li>)",
                          dashed ? "dashed" : "solid", colour, html_text(series[i].label));
  }
  return svg_picture(kBottom + 44, marks) + "<ul>" + legend + "</ul>";
}

}  // namespace takt
