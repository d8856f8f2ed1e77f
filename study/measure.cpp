#include "study/measure.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/values.h"
#include "shop/text.h"

namespace takt {
namespace {

struct FigureKind {
  const char* name;
  double (*of)(const Summary&, Duration unit);
  bool more_is_better = false;
};

template <auto kMember>
double plain_figure(const Summary& summary, Duration /*unit*/) {
  return static_cast<double>(summary.*kMember);
}

template <auto kMethod>
double derived_figure(const Summary& summary, Duration /*unit*/) {
  return (summary.*kMethod)();
}

/// Logbooks store these names, so none may change. They are also CSV columns, so add new ones last.
constexpr auto kFigureKinds = std::to_array<FigureKind>({
    {"mean_et", plain_figure<&Summary::mean_et>},
    {"mean_earliness", plain_figure<&Summary::mean_earliness>},
    {"mean_tardiness", plain_figure<&Summary::mean_tardiness>},
    {"percent_tardy", plain_figure<&Summary::percent_tardy>},
    {"rer", plain_figure<&Summary::rer>},
    {"mean_cost", plain_figure<&Summary::mean_cost>},
    {"mean_flow_time", plain_figure<&Summary::mean_flow_time>},
    {"mean_floor_time", plain_figure<&Summary::mean_floor_time>},
    {"mean_pool_time", plain_figure<&Summary::mean_pool_time>},
    {"mean_assembly_delay", plain_figure<&Summary::mean_assembly_delay>},
    {"mean_forecast_error",
     [](const Summary& run, Duration) { return run.mean_forecast_error.value_or(NAN); }},
    {"percent_as_promised",
     [](const Summary& run, Duration) { return run.percent_as_promised.value_or(NAN); }},
    {"mean_promise_width", plain_figure<&Summary::mean_promise_width>},
    {"mean_decision_delay", plain_figure<&Summary::mean_decision_delay>},
    {"makespan",
     [](const Summary& run, Duration unit) { return run.makespan.since_zero() / unit; }},
    {"utilisation", derived_figure<&Summary::utilisation>},
    {"rejects", plain_figure<&Summary::rejects>},
    {"messages_an_operation",
     [](const Summary& run, Duration) {
       return static_cast<double>(run.messages) /
              static_cast<double>(std::max<std::int64_t>(run.operations, 1));
     }},
    {"messages_an_order",
     [](const Summary& run, Duration) {
       return static_cast<double>(run.messages) /
              static_cast<double>(std::max<std::int64_t>(run.orders, 1));
     }},
    {"completed", plain_figure<&Summary::completed>},
    {"unfinished", plain_figure<&Summary::unfinished>},
    {"overloaded", [](const Summary& run, Duration) { return run.overload.empty() ? 0.0 : 1.0; }},
    {"percent_on_time",
     [](const Summary& run, Duration) { return run.percent_on_time().value_or(NAN); }, true},
    {"weighted_percent_tardy", plain_figure<&Summary::weighted_percent_tardy>},
    {"mean_weighted_tardiness", plain_figure<&Summary::mean_weighted_tardiness>},
    {"max_flow_time", plain_figure<&Summary::max_flow_time>},
    {"mean_wip", derived_figure<&Summary::mean_wip>},
    {"mean_floor_wip", derived_figure<&Summary::mean_floor_wip>},
    {"throughput", derived_figure<&Summary::throughput>, true},
});

}  // namespace

const std::vector<std::string>& figure_names() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all(kFigureKinds.size());
    std::ranges::transform(kFigureKinds, all.begin(), &FigureKind::name);
    return all;
  }();
  return names;
}

bool is_forecast_figure(std::size_t figure) {
  const std::string& name = figure_names().at(figure);
  return name == "mean_forecast_error" || name == "percent_as_promised" ||
         name == "mean_promise_width";
}

Figures figures_of(const Summary& summary, TimeUnit unit) {
  Figures figures;
  for (const FigureKind& kind : kFigureKinds) figures.push_back(kind.of(summary, length_of(unit)));
  return figures;
}

Measure::Measure(const std::string& text, const SourceLocation& location) : name_(trim(text)) {
  for (const std::string_view term : split(text, '+')) {
    const std::vector<std::string_view> factors = split(term, '*');
    const std::optional<double> weight = factors.size() == 1 ? 1 : parse_number(factors.front());
    if (!weight || factors.size() > 2) {
      throw InputError(location,
                       quote(text) +
                           " is not a measure; write one as mean_et, or as 0.2*mean_flow_time "
                           "+ 0.8*mean_tardiness");
    }
    const auto figure = std::ranges::find(figure_names(), factors.back());
    if (figure == figure_names().end())
      throw unknown_name(location, "figure", factors.back(), figure_names());
    weights_.emplace_back(figure - figure_names().begin(), *weight);
  }
  const auto is_gain = [](const auto& term) {
    return kFigureKinds.at(term.first).more_is_better && term.second > 0;
  };
  more_is_better_ = std::ranges::all_of(weights_, is_gain);
  if (!more_is_better_ && std::ranges::any_of(weights_, is_gain)) {
    throw InputError(location, quote(text) +
                                   " adds a figure that should be high to one that should be low; "
                                   "give percent_on_time or throughput a negative weight");
  }
}

double Measure::operator()(const Figures& figures) const {
  double sum = 0;
  for (const auto& [figure, weight] : weights_) sum += weight * figures.at(figure);
  return sum;
}

bool Measure::uses(std::size_t figure) const {
  return std::ranges::count(weights_, figure, &std::pair<std::size_t, double>::first) > 0;
}

bool Measure::uses_forecasts() const {
  return std::ranges::any_of(weights_,
                             [](const auto& term) { return is_forecast_figure(term.first); });
}

}  // namespace takt
