#include "report/plan_summary.h"

#include <fmt/core.h>

#include <cmath>

#include "report/readable.h"
#include "report/text_table.h"
#include "shop/check.h"

namespace takt {
namespace {

/// Maps values to a range of pixels, with ticks at round numbers.
class Axis {
 public:
  Axis(double low, double high, double from, double to) : from_(from), to_(to) {
    const double span = high > low ? high - low : std::max(high, 1.0);
    const double power = std::pow(10, std::floor(std::log10(span / 4)));
    step_ = power * (span / 4 / power > 5 ? 10 : span / 4 / power > 2 ? 5 : 2);
    low_ = std::floor(low / step_) * step_;
    steps_ = static_cast<int>((high - low_) / step_) + 1;
  }

  int steps() const { return steps_; }
  double mark(int step) const { return low_ + step_ * step; }
  double operator()(double value) const {
    return from_ + (to_ - from_) * (value - low_) / (step_ * steps_);
  }

 private:
  double from_;
  double to_;
  double low_;
  double step_;
  int steps_;
};

double in_units(Time time, TimeUnit unit) {
  return time.since_zero() / length_of(unit);
}

std::string rule_words(const std::string& rule) {
  if (rule == "policy") return "the scenario's policy";
  return rule == name_of(Goal::on_time) || rule == name_of(Goal::just_in_time) ? "the goal " + rule
                                                                               : rule;
}

std::string gain_text(const PlanSummary& plan, const Scenario& scenario) {
  const std::string own = fmt::format("The {} is {}", measure_words(plan.objective),
                                      value_text(plan.objective, plan.value, scenario));
  if (!plan.best_rule) return own + ".\n";
  const std::string rule = fmt::format(
      "{} ({})", plan.rules > 1 ? fmt::format("the best of {} rules", plan.rules) : "one rule",
      rule_words(plan.best_rule->name));
  const std::optional<double> gain = plan.gain();
  if (gain == 0) return fmt::format("{}, the same as under {}.\n", own, rule);
  const std::string share = gain ? rounded(100 * std::abs(*gain)) + "% " : "";
  return fmt::format("{}: {}{} than the {} of {}.\n", own, share, gain > 0 ? "less" : "more",
                     value_text(plan.objective, plan.best_rule->value, scenario), rule);
}

std::string bound_text(const PlanSummary& plan, const Scenario& scenario) {
  const bool is_makespan = plan.objective == "makespan";
  if (plan.value == plan.lower_bound) {
    return fmt::format("No plan is {}: the {} is at its lower bound.\n",
                       is_makespan ? "shorter" : "better", measure_words(plan.objective));
  }
  const std::optional<double> gap = plan.gap();
  if (!gap) return "No lower bound above 0 is known.\n";
  return fmt::format("No plan {} {}; {}.\n", is_makespan ? "ends before" : "has less than",
                     value_text(plan.objective, plan.lower_bound, scenario),
                     *gap > 1 ? "the best plan may be far above that bound"
                              : fmt::format("this one is {:.1f}% above that bound", 100 * *gap));
}

std::string changes_text(const PlanSummary::Changes& changes) {
  std::string text = fmt::format(
      "Of {} in the earlier schedule, {} moved ({} to another machine) and {} frozen; {} new.\n",
      count_with_noun(changes.unchanged + changes.moved, "operation"), with_commas(changes.moved),
      with_commas(changes.moved_to_other_machine),
      with_commas(changes.frozen) + (changes.frozen == 1 ? " is" : " are"),
      with_commas(changes.added) + (changes.added == 1 ? " is" : " are"));
  if (changes.frozen_but_moved == 0) return text;
  return text + fmt::format(
                    "{} moved within the frozen time, because the scenario no longer allows the "
                    "earlier times.\n",
                    count_with_noun(changes.frozen_but_moved, "operation"));
}

Json changes_json(const PlanSummary::Changes& changes) {
  return Json::object({{"unchanged", changes.unchanged},
                       {"moved", changes.moved},
                       {"added", changes.added},
                       {"moved_to_other_machine", changes.moved_to_other_machine},
                       {"frozen", changes.frozen},
                       {"frozen_but_moved", changes.frozen_but_moved}});
}

}  // namespace

std::optional<double> PlanSummary::gap() const {
  if (value == lower_bound) return 0;
  return lower_bound > 0 ? std::optional(value / lower_bound - 1) : std::nullopt;
}

std::optional<double> PlanSummary::gain() const {
  if (best_rule && value == best_rule->value) return 0;
  return best_rule && best_rule->value > 0 ? std::optional(1 - value / best_rule->value)
                                           : std::nullopt;
}

PlanSummary::Point PlanSummary::reference() const {
  TAKT_CHECK(!front.empty(), "only a plan with a front has a reference point");
  return {Time(front.back().makespan.since_zero().scaled(1.1)), front.front().cost * 1.1};
}

double PlanSummary::hypervolume(TimeUnit unit) const {
  Point corner = reference();
  double area = 0;
  for (const Point& each : front) {
    area += (corner.makespan - each.makespan) / length_of(unit) * (corner.cost - each.cost);
    corner.cost = each.cost;
  }
  return area;
}

Json plan_json(const PlanSummary& plan, TimeUnit unit) {
  // A makespan is written as all other times are, so that scripts can compare them exactly.
  const auto value_json = [&](double value) {
    return plan.objective == "makespan" ? Json::duration(length_of(unit).scaled(value), unit)
                                        : Json(value);
  };
  Json::Members members{
      {"method", plan.method},
      {"objective", plan.objective},
      {"value", value_json(plan.value)},
      {"lower_bound", value_json(plan.lower_bound)},
      {"gap", plan.gap()},
      {"optimal", plan.value == plan.lower_bound},
      {"best_rule", plan.best_rule ? Json(plan.best_rule->name) : Json()},
      {"best_rule_value", plan.best_rule ? value_json(plan.best_rule->value) : Json()},
      {"gain", plan.gain()},
      {"iterations", plan.iterations},
      {"interrupted", plan.interrupted}};
  if (plan.changes) members.emplace_back("changes", changes_json(*plan.changes));
  if (plan.alpha) members.emplace_back("alpha", *plan.alpha);
  if (plan.front.empty()) return Json::block(members);
  const auto point_json = [&](const PlanSummary::Point& point) {
    return Json::object({{"makespan", Json::time(point.makespan, unit)}, {"cost", point.cost}});
  };
  members.insert(members.end(), {{"point", plan.point + 1},
                                 {"front", Json::array(plan.front, point_json)},
                                 {"hypervolume", plan.hypervolume(unit)},
                                 {"reference", point_json(plan.reference())}});
  return Json::block(members);
}

std::string measure_words(std::string_view objective) {
  if (objective == "makespan") return "makespan";
  return objective == "cost" ? "mean cost" : "mean weighted tardiness";
}

std::string value_text(std::string_view objective, double value, const Scenario& scenario) {
  if (objective == "makespan" && !scenario.start)
    return format_time(Time(length_of(scenario.unit).scaled(value)), scenario.unit);
  return objective == "cost" ? rounded(value) : ShownUnit::for_time(value, scenario).text(value);
}

std::string plan_verdict(const PlanSummary& plan, const Scenario& scenario) {
  return (plan.interrupted ? "Interrupted: this is the best plan so far.\n" : "") +
         gain_text(plan, scenario) + bound_text(plan, scenario) +
         (plan.changes ? changes_text(*plan.changes) : "");
}

std::string plan_text(const PlanSummary& plan, const Scenario& scenario) {
  const TimeUnit unit = scenario.unit;
  std::string text = plan_verdict(plan, scenario);
  if (plan.front.empty()) return text;
  std::vector<std::vector<std::string>> rows{{"point", "makespan", "cost", ""}};
  for (std::size_t i = 0; i < plan.front.size(); ++i) {
    rows.push_back({std::to_string(i + 1), format_time(plan.front[i].makespan, unit),
                    fmt::format("{:.2f}", plan.front[i].cost), i == plan.point ? "taken" : ""});
  }
  return fmt::format(
      "{}\n{}\nThe front's hypervolume is {:.6g}. --point N takes another as the plan.\n", text,
      text_table(">>><", rows), plan.hypervolume(unit));
}

std::string front_csv(const PlanSummary& plan, TimeUnit unit) {
  std::string csv = "point,makespan,cost\n";
  for (std::size_t i = 0; i < plan.front.size(); ++i)
    csv += fmt::format("{},{},{}\n", i + 1, format_time(plan.front[i].makespan, unit),
                       plan.front[i].cost);
  return csv;
}

std::string front_svg(const PlanSummary& plan, TimeUnit unit) {
  const std::vector<PlanSummary::Point>& front = plan.front;
  const Axis x(in_units(front.front().makespan, unit), in_units(front.back().makespan, unit), 80,
               700);
  const Axis y(front.back().cost, front.front().cost, 380, 60);
  std::string svg = fmt::format(
      R"svg(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 730 440" font-family="system-ui, sans-serif" font-size="12" fill="#5b6878" text-anchor="middle">
<rect width="730" height="440" fill="white"/>
<text x="80" y="30" font-size="17" font-weight="650" fill="#14202e" text-anchor="start">Pareto front: point {} of {} is the plan</text>
<text x="390" y="425">makespan, {}s</text><text transform="translate(18 220) rotate(-90)">cost of earliness, tardiness and rejects</text>
)svg",
      plan.point + 1, front.size(), name_of(unit));
  for (int step = 0; step <= x.steps(); ++step)
    svg += fmt::format(R"(<text x="{:.1f}" y="400">{:.6g}</text>)", x(x.mark(step)), x.mark(step));
  for (int step = 0; step <= y.steps(); ++step) {
    svg += fmt::format(
        R"(<path d="M80 {0:.1f}H700" stroke="#e3e7ec"/><text x="72" y="{0:.1f}" dy="4" text-anchor="end">{1:.6g}</text>)",
        y(y.mark(step)), y.mark(step));
  }
  std::string stairs;
  std::string dots;
  for (std::size_t i = 0; i < front.size(); ++i) {
    const double across = x(in_units(front[i].makespan, unit));
    const double up = y(front[i].cost);
    stairs += fmt::format("{}{:.1f}{}{:.1f}", i == 0 ? 'M' : 'H', across, i == 0 ? ' ' : 'V', up);
    dots += fmt::format(
        R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="{}"><title>point {}: makespan {}, cost {:.2f}</title></circle>)",
        across, up, i == plan.point ? 7 : 4, i == plan.point ? "#d9730d" : "#1f6fb2", i + 1,
        format_time(front[i].makespan, unit), front[i].cost);
  }
  return fmt::format("{}\n<path d=\"{}\" fill=\"none\" stroke=\"#9dbfdc\"/>\n{}</svg>\n", svg,
                     stairs, dots);
}

}  // namespace takt
