#include "node/wire/settings.h"
#include "node/wire/values.h"

namespace takt::wire {
namespace {

constexpr EnumTable<Forecasts, v1::HouseRules::Forecasts, 2> kForecasts{
    "forecast mode",
    {{{Forecasts::ask, v1::HouseRules::FORECASTS_ASK},
      {Forecasts::publish, v1::HouseRules::FORECASTS_PUBLISH}}}};

constexpr EnumTable<OnBreakdown, v1::HouseRules::Breakdowns, 2> kBreakdowns{
    "breakdown mode",
    {{{OnBreakdown::reroute, v1::HouseRules::BREAKDOWNS_REROUTE},
      {OnBreakdown::wait, v1::HouseRules::BREAKDOWNS_WAIT}}}};

constexpr EnumTable<std::optional<Goal>, v1::HouseRules::Goal, 3> kGoals{
    "goal",
    {{{std::nullopt, v1::HouseRules::GOAL_NONE},
      {Goal::on_time, v1::HouseRules::GOAL_ON_TIME},
      {Goal::just_in_time, v1::HouseRules::GOAL_JUST_IN_TIME}}}};
constexpr EnumTable<TimeUnit, v1::HouseRules::Unit, 4> kUnits{
    "time unit",
    {{{TimeUnit::second, v1::HouseRules::UNIT_SECOND},
      {TimeUnit::minute, v1::HouseRules::UNIT_MINUTE},
      {TimeUnit::hour, v1::HouseRules::UNIT_HOUR},
      {TimeUnit::day, v1::HouseRules::UNIT_DAY}}}};

void write_location(const SourceLocation& location, v1::Rule::Place& out) {
  out.set_source(location.source);
  out.set_line(location.line);
}

SourceLocation read_location(const v1::Rule::Place& in) {
  return {in.source(), in.line()};
}

void write_rule(const RuleSpec& spec, v1::Rule& out) {
  out.mutable_name()->assign(checked_text(spec.name));
  write_location(spec.location, *out.mutable_place());
  for (const Parameter& parameter : spec.parameters) {
    v1::Rule::Parameter& written = *out.add_parameters();
    written.mutable_key()->assign(checked_text(parameter.key));
    written.mutable_value()->assign(checked_text(parameter.value));
    write_location(parameter.location, *written.mutable_place());
  }
}

RuleSpec read_rule(const v1::Rule& in) {
  require(!in.name().empty(), "a rule has no name");
  RuleSpec spec{.name = std::string(checked_text(in.name())),
                .location = read_location(in.place())};
  for (const v1::Rule::Parameter& parameter : in.parameters()) {
    spec.parameters.push_back({std::string(checked_text(parameter.key())),
                               std::string(checked_text(parameter.value())),
                               read_location(parameter.place())});
  }
  return spec;
}

void write_timing(const LinkTiming& timing, v1::LinkTiming& out) {
  out.set_resend(timing.resend.micros());
  if (!timing.beat) return;
  out.set_beat(timing.beat->micros());
  out.set_silence(timing.silence.micros());
  out.set_command_lifetime(timing.command_lifetime.micros());
}

LinkTiming read_timing(const v1::LinkTiming& in) {
  const auto pause = [](std::int64_t micros) {
    require(micros > 0 && micros <= kLongestTime.micros(), "a link's time {} is out of range",
            micros);
    return Duration(micros);
  };
  if (!in.has_beat()) return {pause(in.resend())};
  return {pause(in.resend()), pause(in.beat()), pause(in.silence()),
          read_duration(in.command_lifetime())};
}

}  // namespace

void write(const HouseRules& rules, v1::HouseRules& out) {
  write_rule(rules.policy.release, *out.mutable_release());
  write_rule(rules.policy.routing, *out.mutable_routing());
  write_rule(rules.policy.dispatch, *out.mutable_dispatch());
  out.set_forecasts(kForecasts.write(rules.policy.forecasts));
  out.set_breakdowns(kBreakdowns.write(rules.policy.breakdowns));
  if (rules.policy.patience) out.set_patience(rules.policy.patience->micros());
  out.set_goal(kGoals.write(rules.policy.goal));
  if (rules.policy.service) out.set_service(*rules.policy.service);
  if (rules.policy.projection) out.set_projection(*rules.policy.projection);
  out.set_unit(kUnits.write(rules.unit));
  out.set_seed(rules.seed);
  out.set_settings_version(rules.settings_version);
  if (rules.link) write_timing(*rules.link, *out.mutable_link());
}

HouseRules read(const v1::HouseRules& in) {
  HouseRules rules{.policy = {.release = read_rule(in.release()),
                              .routing = read_rule(in.routing()),
                              .dispatch = read_rule(in.dispatch()),
                              .forecasts = kForecasts.read(in.forecasts()),
                              .breakdowns = kBreakdowns.read(in.breakdowns())},
                   .unit = kUnits.read(in.unit()),
                   .seed = in.seed(),
                   .settings_version = in.settings_version()};
  if (in.has_patience()) rules.policy.patience = read_duration(in.patience());
  rules.policy.goal = kGoals.read(in.goal());
  if (in.has_service()) {
    require(in.service() > 0 && in.service() < 1, "the service {} is out of range", in.service());
    rules.policy.service = in.service();
  }
  if (in.has_projection()) rules.policy.projection = in.projection();
  if (in.has_link()) rules.link = read_timing(in.link());
  return rules;
}

}  // namespace takt::wire
