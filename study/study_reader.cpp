#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <span>

#include "formats/benchmarks/benchmark.h"
#include "formats/text_file.h"
#include "formats/values.h"
#include "formats/yaml.h"
#include "formats/yaml_writer.h"
#include "shop/text.h"
#include "sim/generators/generators.h"
#include "sim/simulation.h"
#include "study/study.h"

namespace takt {
namespace {

/// Release, routing and dispatch rules: first come, first served, and the best of each family.
constexpr auto kCandidatePolicies = std::to_array<std::array<const char*, 3>>({
    {"immediate", "first-idle", "fifo"},
    {"immediate", "first-idle", "edd"},
    {"immediate", "first-idle", "atcs"},
    {"immediate", "sw", "pst"},
    {"immediate", "priced", "window"},
    {"timed", "{rule: priced, hold: true}", "window"},
    {"immediate", "brs", "fifo"},
    {"immediate", "brs+iem", "srpt"},
    {"immediate", "brs+all", "fifo"},
    {"immediate", "brs+all", "srpt"},
    {"immediate", "mal", "fifo"},
    {"immediate", "datc", "fifo"},
    {"conwip", "brs", "edd"},
    {"slar", "sw", "pst"},
});

Override setting_of(const std::string& key, const DocumentNode& value) {
  if (key == "seed")
    throw value.error("replications vary the seed; give the first as the study's own 'seed'");
  return {key, yaml_of(value).text(), value.location.text()};
}

std::vector<Override> read_settings(const DocumentNode& node) {
  std::vector<Override> settings;
  for (const DocumentNode& entry : node.entries()) settings.push_back(setting_of(entry.key, entry));
  return settings;
}

/// A factor is a scenario key with a list of values, or any name with a map from labels to
/// settings.
Factor read_factor_levels(const DocumentNode& node) {
  Factor factor{read_key(node)};
  for (const DocumentNode& level : node.is_map() ? node.entries() : node.items()) {
    const std::string label = node.is_map()       ? read_key(level)
                              : level.is_scalar() ? level.value
                                                  : yaml_of(level).text();
    if (std::ranges::count(factor.levels, label, &Factor::Level::label) > 0)
      throw level.error(quote(label) + " is listed twice; remove one");
    factor.levels.push_back(
        {label, node.is_map() ? read_settings(level) : std::vector{setting_of(node.key, level)}});
  }
  if (factor.levels.empty()) throw node.error(quote(node.key) + " has no levels; list some");
  return factor;
}

void read_factors(const Fields& fields, Study& study) {
  std::vector<std::string> names;
  double cells = 1;
  for (const DocumentNode& entry : fields["vary"].entries()) {
    names.push_back(entry.key);
    cells *=
        static_cast<double>(study.factors.emplace_back(read_factor_levels(entry)).levels.size());
  }
  if (names.empty() || cells > Study::kMaxRuns)
    throw fields["vary"].error("'vary' needs from 1 to 10,000,000 cells");
  const DocumentNode* pooled = fields.find("average_over");
  for (const DocumentNode& name :
       pooled != nullptr ? pooled->items() : std::span<const DocumentNode>()) {
    const std::size_t index = read_word(name, names);
    if (index == 0)
      throw name.error(
          "the first factor is the one compared, so it cannot be averaged over; list another "
          "first");
    study.factors[index].pooled = true;
  }
}

void read_study_file(const DocumentNode& root, const std::filesystem::path& path, Study& study) {
  if (const DocumentNode* format = root.find("format");
      format != nullptr && read_integer(*format, 1) > kStudyFormat) {
    throw format->bad_value("this needs a newer Takt");
  }
  const Fields fields(root, "a study",
                      {"format", "name", "scenario", "set", "vary", "average_over", "measures",
                       "replications", "seed", "resample"});
  study.name = fields.find("name") != nullptr ? read_name(fields["name"]) : path.stem().string();
  study.scenario_path = (path.parent_path() / fields["scenario"].text()).lexically_normal();
  study.scenario_bytes = read_file(study.scenario_path, fields["scenario"].location);
  if (const DocumentNode* seed = fields.find("seed"))
    study.settings.push_back({"seed", yaml_of(*seed).text(), seed->location.text()});
  if (const DocumentNode* set = fields.find("set"))
    std::ranges::move(read_settings(*set), std::back_inserter(study.settings));
  read_factors(fields, study);
  if (const DocumentNode* count = fields.find("replications"))
    study.replications = read_integer(*count, 1, Study::kMaxRuns);
  if (const DocumentNode* flag = fields.find("resample")) study.resamples = read_flag(*flag);
  if (const DocumentNode* measures = fields.find("measures")) {
    for (const DocumentNode& measure : measures->items())
      study.measures.emplace_back(measure.text(), measure.location);
  }
}

Factor::Level level_of_rules(const char* release, const char* routing, const char* dispatch) {
  return {
      fmt::format("{}, {}, {}", release, routing, dispatch),
      {{"policy.release", release}, {"policy.routing", routing}, {"policy.dispatch", dispatch}}};
}

/// Whether the policy has this goal and names no rule, so that the goal chooses all of them.
bool is_left_to(Goal goal, const Policy& policy) {
  const auto is_open = [](const RuleSpec& rule) {
    return rule.name.empty() && rule.parameters.empty();
  };
  return policy.goal.value_or(Goal::on_time) == goal && is_open(policy.release) &&
         is_open(policy.routing) && is_open(policy.dispatch);
}

Factor candidate_policies(const Policy& written, Study::Defaults defaults) {
  Factor factor{"policy", {{"as written"}}};
  std::vector<Factor::Level>& levels = factor.levels;
  for (const auto& [release, routing, dispatch] : kCandidatePolicies)
    levels.push_back(level_of_rules(release, routing, dispatch));
  if (defaults == Study::Defaults::before_goals) return factor;

  for (const char* dispatch : {"crspt", "spt"})
    levels.push_back(level_of_rules("immediate", "first-idle", dispatch));
  for (Factor::Level& level : std::span(levels).subspan(1))
    level.settings.push_back({"policy.goal", "null"});
  for (const Goal goal : {Goal::on_time, Goal::just_in_time}) {
    if (is_left_to(goal, written)) continue;
    Factor::Level& level = levels.emplace_back(level_of_rules("null", "null", "null"));
    level.label = fmt::format("goal {}", name_of(goal));
    level.settings.push_back({"policy.goal", std::string(name_of(goal))});
  }
  for (Factor::Level& level : std::span(levels).subspan(1))
    level.settings.push_back({"policy.hold", "null"});
  return factor;
}

void choose_measures(const std::string& objective, Study& study) {
  const ScenarioGoals goals = study.goals();
  const bool by_goal = study.defaults == Study::Defaults::by_goal;
  const bool names_measures = !study.measures.empty();
  const bool names_ranking = names_measures || !objective.empty();
  if (by_goal && !names_measures && (study.recommends || !names_ranking))
    study.measures = goals.shown_measures();
  study.shown = study.measures.size();
  if (!objective.empty()) {
    study.rank_by({objective, {"--objective"}});
  } else if (names_measures) {
    study.ranking = Ranking::by(study.measures.front());
  } else if (by_goal) {
    study.ranking = goals.ranking();
    for (const Ranking::Step& step : study.ranking.steps) study.report(step.measure);
    if (study.ranking.goal) study.report({"mean_cost", {}});
    study.report(goals.measure_without_goal());
  } else {
    study.rank_by(goals.measure_without_goal());
  }
  if (study.recommends) {
    for (const char* name : {"mean_tardiness", "mean_flow_time"}) study.report({name, {}});
  }
  if (!by_goal) study.shown = study.measures.size();
}

}  // namespace

Study Study::read(const std::string& path, const std::vector<Override>& overrides,
                  std::optional<std::size_t> replications, const std::string& objective,
                  Defaults defaults, bool resample) {
  Study study{.scenario_path = path, .scenario_bytes = read_file(path), .defaults = defaults};
  const std::string text = decode_text(study.scenario_bytes, path);
  const DocumentNode root = is_benchmark(text) ? DocumentNode() : parse_yaml(text, {path, 1});
  study.recommends =
      !root.is_map() || (root.find("scenario") == nullptr && root.find("vary") == nullptr);
  if (!study.recommends) read_study_file(root, path, study);
  study.settings.insert(study.settings.end(), overrides.begin(), overrides.end());
  study.replications = replications.value_or(study.replications);
  study.resamples = study.resamples || resample;

  const Scenario base =
      open_scenario_text(study.scenario_bytes, study.scenario_path, study.settings);
  study.first_seed = base.seed;
  study.unit = base.unit;
  study.notes = base.notes;
  if (study.recommends) {
    study.name = base.name;
    study.factors.push_back(candidate_policies(base.policy, defaults));
  }
  if (study.runs() > kMaxRuns)
    throw InputError({path}, "a study has at most 10,000,000 runs; lower its replications");
  study.check_cells();
  choose_measures(objective, study);
  return study;
}

}  // namespace takt
