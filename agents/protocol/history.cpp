#include "agents/protocol/history.h"

#include <array>

namespace takt {

std::string_view name_of(HistoryEvent::Type type) {
  static constexpr auto kNames = std::to_array<std::string_view>(
      {"order_accepted",      "order_released",        "order_amended",     "order_paused",
       "order_resumed",       "order_cancelled",       "order_scrapped",    "order_completed",
       "operation_started",   "operation_paused",      "operation_resumed", "operation_finished",
       "operation_failed",    "job_in_doubt",          "doubt_decided",     "machine_down",
       "machine_up",          "machine_drained",       "machine_resumed",   "machine_fenced",
       "maintenance_planned", "maintenance_cancelled", "user_added",        "user_removed",
       "agent_recovered"});
  static_assert(kNames.size() == HistoryEvent::kTypes);
  return kNames.at(static_cast<std::size_t>(type));
}

}  // namespace takt
