#include "node/controllers/station_state.h"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

namespace takt {
namespace mtconnect {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(MachineState::Item, id, value)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(MachineState, device, execution, mode, part_count,
                                   emergency_stop, faults)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Cursor, instance_id, next_sequence, buffer_size, state)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PieceCounter, done_on, target, was_free, is_in_cycle, has_result,
                                   had_gap, cycles, counted_parts, last_part_count, first_start,
                                   latest_start, has_started)

}  // namespace mtconnect
namespace {

constexpr auto kStationPhases =
    std::to_array<std::string_view>({"offered", "loaded", "running", "done", "failed"});

}  // namespace

std::string_view name_of(StationState::Phase phase) {
  return kStationPhases.at(static_cast<std::size_t>(phase));
}

Reading StationState::reading(bool machine_can_work) const {
  return {id, phase == Phase::done ? id : CommandId(), phase == Phase::failed ? id : CommandId(),
          is_down || !machine_can_work ? PackMl::held
          : has_job()                  ? PackMl::execute
                                       : PackMl::idle};
}

void StationState::offer(const Command& command, const std::optional<WatchSettings>& watch) {
  *this = {.id = command.id,
           .job = Json::object(command.members()).text(),
           .order = command.order,
           .phase = Phase::offered,
           .is_down = is_down,
           .cursor = cursor};
  if (!watch) return;
  counter = {watch->done_on, watch->is_one_cycle_per_job ? 1 : command.quantity};
  observe({cursor.state}, *watch);
}

void StationState::withdraw() {
  if (!has_job()) return;
  is_withdrawn = true;
  if (phase != Phase::running) phase = Phase::failed;
}

bool StationState::press(std::string_view action, bool is_watched) {
  if (!has_job() || (action != "fail" && (action == "start") != (phase == Phase::offered)))
    return false;
  if (action == "start") {
    counter.forget_ended_cycles();
    phase = is_watched && !counter.has_started ? Phase::loaded : Phase::running;
  } else {
    phase = action == "done" ? Phase::done : Phase::failed;
  }
  return true;
}

void StationState::observe(const mtconnect::Change& change, const WatchSettings& watch) {
  if (!has_job()) return;
  counter.observe(change);
  if (counter.has_started && (phase == Phase::loaded || watch.starts_on_program))
    phase = Phase::running;
  if (phase != Phase::running || !counter.is_done()) return;
  phase = Phase::done;
  ended_at = change.timestamp;
}

std::string StationState::text() const {
  return nlohmann::json{{"job", nlohmann::json::parse(job)},
                        {"phase", name_of(phase)},
                        {"down", is_down},
                        {"withdrawn", is_withdrawn},
                        {"ended_at", ended_at},
                        {"counter", counter},
                        {"cursor", cursor}}
      .dump();
}

std::optional<StationState> StationState::parse(std::string_view text) {
  try {
    const nlohmann::json json = nlohmann::json::parse(text);
    const nlohmann::json& job = json.at("job");
    const auto* const phase =
        std::ranges::find(kStationPhases, json.at("phase").get<std::string>());
    if (phase == kStationPhases.end()) return std::nullopt;
    // Release 0.1 stored only the first three keys.
    return StationState{job.is_null() ? CommandId() : job.at("id").get<CommandId>(),
                        job.dump(),
                        job.is_null() ? "" : job.at("order").get<std::string>(),
                        static_cast<Phase>(phase - kStationPhases.begin()),
                        json.at("down").get<bool>(),
                        json.value("withdrawn", false),
                        json.value("ended_at", ""),
                        json.value("counter", mtconnect::PieceCounter()),
                        json.value("cursor", mtconnect::Cursor())};
  } catch (const nlohmann::json::exception&) {
    return std::nullopt;
  }
}

}  // namespace takt
