#include "launch/deploy/changes.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <sstream>
#include <utility>

#include "shop/text.h"

namespace takt {
namespace {

constexpr const char* kNoEffect = "Work in progress is not affected.";
constexpr const char* kFromNextDecision =
    "It applies to every job from its next decision on. Running operations go on.";
constexpr const char* kPlannedTimesEffect =
    "It applies to every job that has not started. Forecasts move, and promises stay.";
constexpr const char* kProductEffect =
    "It applies to new orders. Accepted orders keep their routes and times.";

/// The settings of one kind of agent, by its address.
template <typename Settings>
std::map<Address, const Settings*> settings_of_kind(const DeployedSettings& deployed) {
  std::map<Address, const Settings*> found;
  for (const AgentSettings& each : deployed.agents) {
    if (const auto* settings = std::get_if<Settings>(&each)) found[address_of(each)] = settings;
  }
  return found;
}

std::string in_seconds(Duration length) {
  return format_duration(length, TimeUnit::second) + "s";
}

std::map<std::string, std::string> values_by_key(const RuleSpec& spec) {
  std::map<std::string, std::string> values;
  for (const Parameter& parameter : spec.parameters) values[parameter.key] = parameter.value;
  return values;
}

/// The same text for the same parameters in any order.
std::string rule_text(RuleSpec spec) {
  std::ranges::sort(spec.parameters, {}, &Parameter::key);
  return spec.text();
}

class Comparison {
 public:
  Comparison(const DeployedSettings& before, const DeployedSettings& after, Codec& codec)
      : before_(&before), after_(&after), codec_(&codec), rules_(rules_of(after.agents.front())) {}

  std::vector<Change> run() {
    if (!before_->agents.empty()) {
      compare_rules(rules_of(before_->agents.front()));
      compare_timing(rules_of(before_->agents.front()).link.value());
    }
    compare_agents();
    compare_memberships();
    compare_machines();
    compare_transport();
    compare_directory();
    compare_controllers();
    compare_addresses();
    if (changes_.empty()) compare_the_rest();
    return std::move(changes_);
  }

 private:
  const Names& names() const { return codec_->names(); }

  void compare(std::string subject, std::string before, std::string after, std::string effect) {
    if (before != after)
      changes_.push_back(
          {std::move(subject), std::move(before), std::move(after), std::move(effect)});
  }
  void note(std::string subject, std::string effect) {
    changes_.push_back({.subject = std::move(subject), .effect = std::move(effect)});
  }

  /// Returns bytes that are equal if the settings are, apart from the shared ones.
  std::string bytes_of(AgentSettings settings) const {
    std::visit([&](auto& any) { any.rules = rules_; }, settings);
    return codec_->encode_settings(settings);
  }

  void compare_rules(const HouseRules& old_rules) {
    const auto compare_policy = [&](const char* subject, const auto& text, const char* effect) {
      compare(subject, text(old_rules.policy), text(rules_.policy), effect);
    };
    using Text = std::string;
    compare_policy(
        "goal", [](const Policy& p) { return Text(p.goal ? name_of(*p.goal) : "none"); },
        "It acts only through the rules.");
    compare_policy(
        "release rule", [](const Policy& p) { return rule_text(p.release); },
        "It applies to the jobs in the pool. Released jobs stay on the floor, and count towards a "
        "cap or a norm.");
    compare_policy(
        "routing rule", [](const Policy& p) { return rule_text(p.routing); },
        "Each job is routed by the new rule from its next decision on. A fixed route still holds, "
        "unless the new rule keeps one queue per stage. Jobs on the floor join no new plan.");
    compare_policy(
        "dispatch rule", [](const Policy& p) { return rule_text(p.dispatch); }, kFromNextDecision);
    compare_policy(
        "forecasts",
        [](const Policy& p) { return Text(p.forecasts == Forecasts::ask ? "ask" : "publish"); },
        kFromNextDecision);
    compare_policy(
        "breakdowns",
        [](const Policy& p) {
          return Text(p.breakdowns == OnBreakdown::wait ? "wait" : "reroute");
        },
        kFromNextDecision);
    compare_policy(
        "patience", [](const Policy& p) { return in_seconds(p.patience.value_or(Duration())); },
        kFromNextDecision);
    compare_policy(
        "service",
        [](const Policy& p) { return p.service ? fmt::to_string(*p.service) : "default"; },
        "It applies to the jobs in the pool.");
    compare_policy(
        "projection",
        [](const Policy& p) { return Text(p.projection.value_or(false) ? "on" : "off"); },
        "Forecasts move, and promises stay.");
    compare("seed", std::to_string(old_rules.seed), std::to_string(rules_.seed),
            "Accepted orders keep the times that were drawn for them.");
  }

  void compare_timing(const LinkTiming& old_timing) {
    const LinkTiming& timing = rules_.link.value();
    std::string effect = fmt::format(
        "Until every computer has it, a fence may end before the machine's last start. If you "
        "fence a machine in that time, wait {} more before you decide about its jobs.",
        in_seconds((timing.fence_wait() - old_timing.fence_wait()).abs()));
    compare("longest delay of a command", in_seconds(old_timing.command_lifetime),
            in_seconds(timing.command_lifetime), effect);
    if (std::max(*timing.beat, *old_timing.beat) >= std::min(timing.silence, old_timing.silence))
      effect += " Agents may also count each other as silent, so that jobs wait.";
    compare("heartbeat", in_seconds(*old_timing.beat), in_seconds(*timing.beat), effect);
  }

  bool is_new(Address agent) const { return !before_->cluster.peers.contains(agent.text(names())); }

  void compare_agents() {
    for (const AgentSettings& settings : after_->agents) {
      const Address agent = address_of(settings);
      if (!is_new(agent)) continue;
      compare(agent.role() == Address::Role::stage ? "stage" : "machine", "",
              agent.role() == Address::Role::stage ? names().stages[agent.stage()]
                                                   : names().machines[agent.machine()],
              "Only new orders use it. A job waits at any computer that does not know it yet.");
    }
  }

  /// The stages that the machine serves, without those where it is a former machine.
  std::set<std::string> present_stages(const DeployedSettings& deployed, MachineId machine) const {
    std::set<std::string> stages;
    for (const AgentSettings& each : deployed.agents) {
      const auto* stage = std::get_if<StageSettings>(&each);
      if (stage != nullptr && std::ranges::count(stage->machines, machine, &MachineProfile::id) >
                                  std::ranges::count(stage->former_machines, machine))
        stages.insert(names().stages[stage->id]);
    }
    return stages;
  }

  void compare_memberships() {
    for (const auto& [agent, settings] : settings_of_kind<MachineSettings>(*after_)) {
      const std::set<std::string> before = present_stages(*before_, agent.machine());
      const std::set<std::string> after = present_stages(*after_, agent.machine());
      if (before.empty()) continue;
      compare("stages of " + agent.text(names()), fmt::to_string(fmt::join(before, ", ")),
              fmt::to_string(fmt::join(after, ", ")),
              std::ranges::includes(after, before)
                  ? "Only new orders use it at a new stage."
                  : "For orders that are already accepted, it still works at its old stage: on the "
                    "jobs that it holds, those with a fixed route or a plan, and those that no "
                    "other machine there can do. If it cannot do that work any more, first let "
                    "those orders finish, or cancel them.");
    }
  }

  void compare_machines() {
    const auto before = settings_of_kind<MachineSettings>(*before_);
    const auto compare_part = [&](const char* subject, const auto& part, const char* effect) {
      std::vector<std::string> changed;
      for (const auto& [agent, settings] : settings_of_kind<MachineSettings>(*after_)) {
        const auto old = before.find(agent);
        if (old != before.end() && bytes_of(part(*old->second)) != bytes_of(part(*settings)))
          changed.push_back(names().machines[agent.machine()]);
      }
      if (!changed.empty())
        note(fmt::format("{} of {}", subject, fmt::join(changed, ", ")), effect);
    };
    using Whole = MachineSettings;
    compare_part(
        "setups", [](const Whole& m) { return Whole{.profile = {m.profile.id, m.profile.setups}}; },
        kPlannedTimesEffect);
    compare_part(
        "calendar",
        [](const Whole& m) { return Whole{.profile = {m.profile.id, {}, m.profile.shifts}}; },
        kPlannedTimesEffect);
    compare_part(
        "first setup or slowness",
        [](const Whole& m) {
          return Whole{
              .profile = {m.profile.id}, .set_up_for = m.set_up_for, .slowness = m.slowness};
        },
        "A machine that has already worked keeps its own values.");
  }

  void compare_transport() {
    const auto before = settings_of_kind<StageSettings>(*before_);
    if (before.empty()) return;
    const auto& [agent, old] = *before.begin();
    const auto bytes = [&](const StageSettings& stage) {
      return bytes_of(StageSettings{.id = stage.id, .transport = stage.transport});
    };
    if (bytes(*old) != bytes(*settings_of_kind<StageSettings>(*after_).at(agent)))
      note("transport", "It also applies to the jobs that are on their way.");
  }

  std::map<std::string, std::string> product_bytes(const Directory& directory) const {
    std::map<std::string, std::string> bytes;
    for (const Directory::NamedProduct& product : directory.products) {
      bytes[product.name] = bytes_of(CoordinatorSettings{
          .directory = std::make_shared<Directory>(Directory{.products = {product}})});
    }
    return bytes;
  }

  void compare_directory() {
    const auto found = settings_of_kind<CoordinatorSettings>(*before_);
    if (found.empty()) return;
    const Directory& before = *found.begin()->second->directory;
    const Directory& after = *std::get<CoordinatorSettings>(after_->agents.front()).directory;
    std::map<std::string, std::string> old_products = product_bytes(before);
    for (const auto& [name, bytes] : product_bytes(after)) {
      const auto old = old_products.extract(name);
      if (!old) compare("product", "", name, kProductEffect);
      if (old && old.mapped() != bytes) note("product " + name, kProductEffect);
    }
    for (const auto& [name, bytes] : old_products) compare("product", name, "", kProductEffect);
    compare("retention", format_duration(before.retention, TimeUnit::day) + "d",
            format_duration(after.retention, TimeUnit::day) + "d",
            "Events and closed orders that are older than this are deleted. Open orders stay.");
  }

  void compare_controllers() {
    constexpr const char* kEffect =
        "If the machine is working and the new controller does not know its job, that job will be "
        "in doubt. To avoid that, drain the machine first.";
    for (const auto& [name, before] : before_->controllers) {
      const RuleSpec& after = after_->controllers.at(name);
      compare(name, before.name, after.name, kEffect);
      if (before.name == after.name && values_by_key(before) != values_by_key(after))
        note(name, kEffect);
    }
  }

  void compare_addresses() {
    for (const auto& [name, peer] : before_->cluster.peers) {
      compare("address of " + name, peer.endpoint, after_->cluster.peers.at(name).endpoint,
              "Messages for it wait until their sender's computer has the new address.");
    }
    compare("name", before_->cluster.name, after_->cluster.name, kNoEffect);
    compare("dashboard", before_->cluster.dashboard, after_->cluster.dashboard, kNoEffect);
    for (const auto& [name, web] : after_->pages) {
      const auto old = before_->pages.find(name);
      if (old != before_->pages.end() && old->second != web)
        note("access to the page of " + name, kNoEffect);
    }
  }

  /// Finds what has no line of its own, such as the order of a stage's machines.
  void compare_the_rest() {
    for (const AgentSettings& settings : after_->agents) {
      const Address agent = address_of(settings);
      const auto old = std::ranges::find(before_->agents, agent, address_of);
      // Release 0.1 stored less, so its settings always differ.
      if (old == before_->agents.end() ||
          (rules_of(*old).settings_version > 0 && bytes_of(*old) != bytes_of(settings)))
        note("other settings of " + agent.text(names()), kFromNextDecision);
    }
  }

  const DeployedSettings* before_;
  const DeployedSettings* after_;
  Codec* codec_;
  HouseRules rules_;  ///< The new ones.
  std::vector<Change> changes_;
};

std::string summary_of(const Change& change) {
  const auto& [subject, before, after, effect] = change;
  if (before.empty() && after.empty()) return subject + ": changed";
  if (before.empty()) return fmt::format("{} {}: added", subject, after);
  if (after.empty()) return fmt::format("{} {}: removed", subject, before);
  return fmt::format("{}: {} -> {}", subject, before, after);
}

std::string indented_paragraph(const std::string& text) {
  constexpr std::size_t kWidth = 100;
  constexpr std::string_view kIndent = "     ";  // Each word adds one more space.
  std::string lines;
  std::string line(kIndent);
  std::istringstream words(text);
  for (std::string word; words >> word; line += " " + word) {
    if (line.size() + word.size() >= kWidth) lines += std::exchange(line, kIndent) + "\n";
  }
  return lines + line + "\n";
}

}  // namespace

std::vector<Change> list_changes(const DeployedSettings& before, const DeployedSettings& after,
                                 Codec& codec) {
  return Comparison(before, after, codec).run();
}

std::string changes_text(const std::vector<Change>& changes) {
  std::string text;
  for (std::size_t i = 0; i < changes.size(); ++i) {
    text += "  " + summary_of(changes[i]) + "\n";
    if (i + 1 == changes.size() || changes[i + 1].effect != changes[i].effect)
      text += indented_paragraph(changes[i].effect);
  }
  return text;
}

Json changes_json(const std::vector<Change>& changes) {
  return Json::array(changes, [](const Change& change) {
    return Json::object({{"subject", change.subject},
                         {"before", Json::string_or_null(change.before)},
                         {"after", Json::string_or_null(change.after)},
                         {"effect", change.effect}});
  });
}

}  // namespace takt
