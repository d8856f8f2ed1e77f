#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "node/controllers/station/station_state.h"

// The form in which the journal stores a `StationState`.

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

Time stored_time(const nlohmann::json& object, const char* key) {
  return Time(Duration(object.value(key, kNever.micros())));
}

nlohmann::json quantity_row(Quantity quantity) {
  return nlohmann::json::parse(quantity.text());
}

nlohmann::json job_row(const Command& job) {
  if (job.id == 0) return nullptr;
  nlohmann::json row = nlohmann::json::parse(Json::object(job.members()).text());
  row.update({{"quantity", quantity_row(job.quantity)},
              {"product", job.product},
              {"due", job.due.micros()}});
  return row;
}

Command stored_job(const nlohmann::json& row) {
  if (row.is_null()) return {};
  return {.id = row.at("id").get<CommandId>(),
          .order = row.at("order").get<std::string>(),
          .operation = row.value("operation", ""),
          .stage = row.value("stage", ""),
          .family = row.value("family", ""),
          .attempt = row.value("attempt", 1U),
          .setup = kSecond.scaled(row.value("setup_seconds", 0.0)),
          .time = kSecond.scaled(row.value("seconds", 0.0)),
          .quantity = Quantity::nearest(row.value("quantity", 0.0)),
          .product = row.value("product", ""),
          .due = stored_time(row, "due")};
}

nlohmann::json log_row(const WorkLog& log) {
  return {{"began", log.began.micros()},
          {"ended", log.ended.micros()},
          {"working_since", log.working_since.micros()},
          {"worked", log.worked.micros()},
          {"timed", log.is_timed},
          {"made", quantity_row(log.made)},
          {"scrapped", quantity_row(log.scrapped)},
          {"started_by", log.started_by},
          {"user", log.user}};
}

WorkLog stored_log(const nlohmann::json& row) {
  return {.began = stored_time(row, "began"),
          .ended = stored_time(row, "ended"),
          .working_since = stored_time(row, "working_since"),
          .worked = Duration(row.at("worked").get<std::int64_t>()),
          .is_timed = row.at("timed").get<bool>(),
          .made = Quantity::nearest(row.at("made").get<double>()),
          .scrapped = Quantity::nearest(row.at("scrapped").get<double>()),
          .started_by = row.at("started_by").get<std::string>(),
          .user = row.at("user").get<std::string>()};
}

}  // namespace

std::string_view name_of(StationState::Phase phase) {
  return kStationPhases.at(static_cast<std::size_t>(phase));
}

std::string StationState::text() const {
  nlohmann::json row{{"job", job_row(job)},
                     {"phase", name_of(phase)},
                     {"paused", is_paused},
                     {"down", is_down},
                     {"withdrawn", is_withdrawn},
                     {"recalled", is_recalled},
                     {"ended_at", ended_at},
                     {"counter", counter},
                     {"cursor", cursor},
                     {"read_until", read_until.micros()},
                     {"cycle_began", cycle_began.micros()},
                     {"machine_has_problem", machine_has_problem}};
  if (log) row["log"] = log_row(*log);
  return row.dump();
}

std::optional<StationState> StationState::parse(std::string_view text) {
  try {
    const nlohmann::json row = nlohmann::json::parse(text);
    const auto* const phase = std::ranges::find(kStationPhases, row.at("phase").get<std::string>());
    if (phase == kStationPhases.end()) return std::nullopt;
    // Release 0.1 stored only `job`, `phase` and `down`.
    return StationState{
        .job = stored_job(row.at("job")),
        .phase = static_cast<Phase>(phase - kStationPhases.begin()),
        .is_paused = row.value("paused", false),
        .is_down = row.at("down").get<bool>(),
        .is_withdrawn = row.value("withdrawn", false),
        .is_recalled = row.value("recalled", false),
        .log = row.contains("log") ? std::optional(stored_log(row.at("log"))) : std::nullopt,
        .ended_at = row.value("ended_at", ""),
        .counter = row.value("counter", mtconnect::PieceCounter()),
        .cursor = row.value("cursor", mtconnect::Cursor()),
        .read_until = stored_time(row, "read_until"),
        .cycle_began = stored_time(row, "cycle_began"),
        .machine_has_problem = row.value("machine_has_problem", false)};
  } catch (const nlohmann::json::exception&) {
    return std::nullopt;
  }
}

}  // namespace takt
