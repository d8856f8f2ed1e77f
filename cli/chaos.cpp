#include <fmt/core.h>

#include <algorithm>
#include <iostream>

#include "cli/commands.h"
#include "cli/progress_line.h"
#include "sim/chaos/campaign.h"

namespace takt::cli {
namespace {

constexpr std::int64_t kUsualSeeds = 100;

/// As a POSIX shell would read it back.
std::string shell_word(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("%+,-./:=@_").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

std::string replay_command(const ChaosArguments& arguments, std::uint64_t seed) {
  std::string command =
      fmt::format("takt chaos {} --seed {} --seeds 1", shell_word(arguments.scenario.file), seed);
  for (const Override& given : arguments.scenario.overrides) {
    if (given.key != "seed") command += " --set " + shell_word(given.key + "=" + given.value);
  }
  for (const std::string& fault : arguments.faults) command += " --faults " + fault;
  if (arguments.speed) command += fmt::format(" --speed {}", *arguments.speed);
  if (arguments.kills) command += fmt::format(" --kills {}", *arguments.kills);
  return command + (arguments.processes ? " --processes" : " --trace");
}

Findings run_with_seed_count(Campaign campaign) {
  ProgressLine line;
  if (!campaign.trial.trace)
    campaign.on_progress = [&](std::int64_t done) {
      line.show_count(done, campaign.seeds, "seeds");
    };
  return run_campaign(campaign);
}

}  // namespace

int chaos(const ChaosArguments& arguments) {
  const ScenarioArguments& scenario = arguments.scenario;
  Campaign campaign{
      scenario.file,
      scenario.overrides,
      arguments.seeds.value_or(arguments.processes || arguments.trace ? 1 : kUsualSeeds),
      scenario.threads,
      arguments.processes,
      {.faults = FaultSet::named(arguments.faults, arguments.processes),
       .speed = arguments.speed,
       .program = own_program()}};
  campaign.trial.kills = arguments.kills.value_or(campaign.trial.kills);
  if (arguments.trace)
    campaign.trial.trace = [](const std::string& line) { std::cerr << line + "\n"; };

  const Findings findings = run_with_seed_count(campaign);
  const Replay replay = [&](std::uint64_t seed) { return replay_command(arguments, seed); };
  print(scenario.json ? findings_json(findings, replay) : findings_text(findings, replay));
  return has_breach(findings) ? kFailed : kDone;
}

}  // namespace takt::cli
