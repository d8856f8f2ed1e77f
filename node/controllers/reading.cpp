#include "node/controllers/reading.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "shop/text.h"

namespace takt {
namespace {

constexpr auto kPackMlNames = std::to_array<std::string_view>(
    {"Undefined", "Clearing", "Stopped", "Starting", "Idle", "Suspended", "Execute", "Stopping",
     "Aborting", "Aborted", "Holding", "Held", "Unholding", "Suspending", "Unsuspending",
     "Resetting", "Completing", "Complete"});

}  // namespace

std::string_view name_of(PackMl state) {
  const auto number = static_cast<std::size_t>(state);
  return number < kPackMlNames.size() ? kPackMlNames.at(number) : "";
}

std::string text_of(PackMl state) {
  const std::string_view name = name_of(state);
  return fmt::format("{} ({})", static_cast<int>(state), name.empty() ? "not in PackML" : name);
}

Reading Reading::parse(std::string_view json) {
  const nlohmann::json report = nlohmann::json::parse(json, nullptr, false);
  const auto number = [&](const char* key) {
    const auto value = report.find(key);
    if (value != report.end() && value->is_number_unsigned() && *value <= UINT16_MAX)
      return value->get<std::uint16_t>();
    throw InputError(
        {}, "the report " + quote(json) + " lacks " + quote(key) + ", a whole number up to 65535");
  };
  Reading reading{number("started"), number("done"), number("failed"),
                  static_cast<PackMl>(number("state"))};
  if (const auto beat = report.find("heartbeat");
      beat != report.end() && beat->is_number_unsigned())
    reading.heartbeat = beat->get<std::uint64_t>();
  return reading;
}

std::string printable_text(std::string_view text) {
  constexpr std::size_t kMaxBytes = 500;
  std::string printable;
  while (!text.empty() && printable.size() < kMaxBytes) {
    const std::string_view before = text;
    take_character(text);
    const std::string_view character = before.substr(0, before.size() - text.size());
    printable += is_printable(character) ? character : " ";
  }
  return printable;
}

CommandId Reading::next_id(CommandId last) const {
  constexpr CommandId kMaxLead = 16'384;
  CommandId lead = 0;
  for (const CommandId echo : {started, done, failed}) {
    const auto distance = static_cast<CommandId>(echo - last);
    if (echo != 0 && distance < kMaxLead) lead = std::max(lead, distance);
  }
  auto next = static_cast<CommandId>(last + lead);
  do {
    ++next;
  } while (next == 0 || mentions(next));
  return next;
}

bool Reading::is_stopped() const {
  return state == PackMl::stopping || state == PackMl::stopped || state == PackMl::aborting ||
         state == PackMl::aborted || state == PackMl::clearing;
}

std::string Reading::text() const {
  return fmt::format("started {}, done {}, failed {}, state {}", started, done, failed,
                     text_of(state));
}

}  // namespace takt
