#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "chaos/campaign.h"

namespace takt {
namespace {

/// Quotes a word for a POSIX shell, if it needs that.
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

/// Returns an empty string if all kinds are allowed.
std::string faults_option(const FaultSet& faults) {
  std::string names;
  for (std::size_t i = 0; i < kFaultKinds.size(); ++i) {
    if (faults.has(static_cast<Fault>(i)))
      names.append(names.empty() ? "" : ",").append(kFaultKinds.at(i).name);
  }
  return faults.is_all() ? "" : " --faults " + names;
}

}  // namespace

std::string replay_command(const Campaign& campaign, std::uint64_t seed) {
  std::string command =
      fmt::format("takt chaos {} --seed {} --seeds 1", shell_word(campaign.file), seed);
  for (const Override& given : campaign.overrides) {
    if (given.key != "seed") command += " --set " + shell_word(given.key + "=" + given.value);
  }
  const TrialOptions& trial = campaign.trial;
  command += faults_option(trial.faults);
  if (trial.speed) command += fmt::format(" --speed {}", *trial.speed);
  return command +
         (campaign.processes ? fmt::format(" --kills {} --processes", trial.kills) : " --trace");
}

}  // namespace takt
