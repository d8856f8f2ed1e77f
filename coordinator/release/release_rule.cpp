#include "coordinator/release/release_rule.h"

#include <array>

#include "agents/routing/routing_rule.h"
#include "coordinator/release/rules.h"

namespace takt::release {

// Each maker is defined in the file with its name, unless a comment names another file.
using Maker = Rule(ParameterReader& parameters, const CoordinatorSettings& settings);
Maker immediate, just_in_time, timed, bil, slar, conwip, by_plan;
Maker on_best_route, on_any_route;  // within_norm.cpp

}  // namespace takt::release

namespace takt {
namespace {

struct ReleaseEntry {
  std::string_view name;
  std::string_view summary;
  ReleaseTraits traits;
  release::Maker* make;
};

constexpr ReleaseTraits kNorm{.has_norm = true, .counts_work = true};
constexpr ReleaseTraits kNormAndPull{.has_norm = true, .counts_work = true, .pulls = true};

constexpr auto kReleaseRules = std::to_array<ReleaseEntry>({
    {"immediate", "on arrival", {}, release::immediate},
    {kReleaseJustInTime,
     "as late as projections allow, less a learned margin; used by goal just-in-time",
     {.projects = true},
     release::just_in_time},
    {kReleaseUnderHold,
     "after a share of its spare time, or a lead time before it is due (share, lead)",
     {},
     release::timed},
    {"bil", "at the planned release date (period, beta)", {}, release::bil},
    {"pr1", "periodically, if the best route fits the norm (period, norm, beta)", kNorm,
     release::on_best_route},
    {"pr2", "periodically, by the best route that fits (period, norm, beta)", kNorm,
     release::on_any_route},
    {"prsa1", "pr1, and a starving machine pulls a job by its best route", kNormAndPull,
     release::on_best_route},
    {"prsa2", "pr2, and a starving machine pulls a job by any route", kNormAndPull,
     release::on_any_route},
    {"lums-cor", "the same as prsa1", kNormAndPull, release::on_best_route},
    {"slar",
     "when a machine starves, or has no urgent job (beta)",
     {.counts_work = true, .pulls = true},
     release::slar},
    {"conwip",
     "while the floor has fewer jobs than a cap (cap, beta)",
     {.counts_work = true},
     release::conwip},
    {kByPlan,
     "by a plan that is kept up to date (method, iterations, freeze, long_repair)",
     {.pulls = true},
     release::by_plan},
});

const ReleaseEntry& release_entry(const RuleSpec& spec) {
  return row_named(kReleaseRules, spec.name, spec, "release rule");
}

}  // namespace

ReleaseTraits release_traits(const RuleSpec& spec) {
  if (spec.custom) return dynamic_cast<const CustomRelease&>(*spec.custom).traits();
  return release_entry(spec).traits;
}

std::unique_ptr<ReleaseRule> make_release_rule(const CoordinatorSettings& settings) {
  const RuleSpec& spec = settings.rules.policy.release;
  if (spec.custom) return dynamic_cast<const CustomRelease&>(*spec.custom).make(settings);
  ParameterReader parameters(spec, settings.rules.unit);
  release::Rule rule = release_entry(spec).make(parameters, settings);
  parameters.finish();
  return rule;
}

std::vector<Listing> list_release_rules() {
  return listing_of(kReleaseRules);
}

}  // namespace takt
