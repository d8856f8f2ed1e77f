#include "node/controllers/station/board.h"

#include <utility>
#include <vector>

#include "formats/dates.h"
#include "formats/zone.h"
#include "node/system/event_loop.h"

namespace takt {
namespace {

/// The date on the shop's wall clock, because a tablet's own time zone may be wrong.
Json due_date_json(Time due, const ClusterConfig& cluster) {
  constexpr Duration kLastDate = kDay * 365 * 8000;  // The year has four digits until then.
  if (due >= Time(kLastDate) || !cluster.start) return nullptr;
  const Duration wall_clock = wall_clock_after(cluster, due);
  return format_date(kMinute * (wall_clock.micros() / kMinute.micros()));
}

/// Adds what a person needs to know of a job, beyond the keys of a device's command.
Json board_job_json(Json::Members members, const Command& job, const ClusterConfig& cluster) {
  const Time now = cluster.clock.local_mapping().at(link_time()).shop;
  members.insert(members.end(), {{"product", Json::string_or_null(job.product)},
                                 {"quantity", job.quantity > 0 ? Json(job.quantity) : Json()},
                                 {"due", due_date_json(job.due, cluster)},
                                 {"overdue", job.due < now}});
  return Json::object(members);
}

Json next_jobs_json(const Board& board) {
  const StationState& state = *board.state;
  std::vector<Json> jobs;
  for (const Command& job : board.picker->next()) {
    // The list may be a heartbeat older than the present job.
    if (state.has_job() && is_picked({job.order, job.operation}, state.job)) continue;
    jobs.push_back(board_job_json({{"order", job.order},
                                   {"operation", job.operation},
                                   {"stage", job.stage},
                                   {"family", job.family},
                                   {"seconds", Json::duration(job.time, TimeUnit::second)}},
                                  job, *board.cluster));
  }
  return Json::array(jobs);
}

Json pick_json(const std::optional<JobPicker::Request>& request) {
  if (!request) return nullptr;
  return Json::object({{"order", request->pick.order_id},
                       {"operation", Json::string_or_null(request->pick.operation)},
                       {"state", request->is_waiting ? "waiting" : "unavailable"}});
}

Json work_json(const StationState& state) {
  const std::optional<WorkReport> work = state.work(SystemClock().now());
  if (!work || !work->has_begun()) return nullptr;
  const Json worked = Json::duration(work->worked, TimeUnit::second);
  return Json::object({{"seconds", state.log->is_timed ? worked : Json()},
                       {"made", work->made},
                       {"scrapped", work->scrapped},
                       {"started_by", Json::string_or_null(work->started_by)}});
}

Json watched_machine_json(const Board::Machine& machine, const StationState& state) {
  const mtconnect::PieceCounter& counter = state.counter;
  const bool counts = state.phase != StationState::Phase::offered && !state.is_recalled;
  return Json::object({{"execution", machine.is_reachable ? Json(state.cursor.state.execution.value)
                                                          : mtconnect::kUnavailable},
                       {"can_work", machine.can_work},
                       {"pieces", counts ? counter.pieces() : 0},
                       {"target", counter.target},
                       {"started_at", Json::string_or_null(counts ? counter.first_start : "")},
                       {"ended_at", Json::string_or_null(state.ended_at)}});
}

}  // namespace

std::string Board::json() const {
  const Command& job = state->job;
  return Json::object({{"machine", machine_name},
                       {"job", job.id != 0 ? board_job_json(job.members(), job, *cluster) : Json()},
                       {"phase", name_of(state->phase)},
                       {"paused", state->is_paused && state->has_job()},
                       {"down", state->is_down},
                       {"can_start", can_start},
                       {"notice", notice},
                       {"work", work_json(*state)},
                       {"next", next_jobs_json(*this)},
                       {"pick", pick_json(picker->request())},
                       {"mtconnect", machine ? watched_machine_json(*machine, *state) : Json()}})
      .document();
}

}  // namespace takt
