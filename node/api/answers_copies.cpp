#include "node/api/answers_copies.h"

#include <fmt/core.h>

#include <array>

#include "node/api/answers.h"
#include "report/text_table.h"

namespace takt {
namespace {

std::string_view copy_state_name(CopyStatus::State state) {
  constexpr std::array<std::string_view, 4> kNames{"silent", "not_ready", "ready", "active"};
  return kNames.at(static_cast<std::size_t>(state));
}

}  // namespace

std::string copies_text(const std::vector<CopyStatus>& copies) {
  if (copies.empty()) return "";
  std::vector<std::vector<std::string>> rows{{"Agent", "Host", "State"}};
  std::string problems;
  for (const CopyStatus& copy : copies) {
    rows.push_back({copy.agent, copy.host, in_words(copy_state_name(copy.state))});
    if (!copy.problem.empty())
      problems += fmt::format("{} on {}: {}\n", copy.agent, copy.host, copy.problem);
  }
  return "\nThese agents have a standby:\n\n" + text_table("<<<", rows) +
         (problems.empty() ? "" : "\n" + problems);
}

Json copies_json(const std::vector<CopyStatus>& copies) {
  return Json::array(copies, [](const CopyStatus& copy) {
    return Json::object({{"agent", copy.agent},
                         {"host", copy.host},
                         {"state", copy_state_name(copy.state)},
                         {"problem", Json::string_or_null(copy.problem)}});
  });
}

}  // namespace takt
