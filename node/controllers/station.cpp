#include "node/controllers/station.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "formats/values.h"
#include "node/http/site.h"
#include "node/mtconnect/stream_thread.h"

namespace takt {
namespace {

constexpr std::string_view kStationRow = "station";
/// How long a press of Start waits for the agent to confirm the job, as after a restart.
constexpr Duration kMaxPressWait = kSecond * 2;
/// How often the cursor is stored during a job, so that the agent still has it after a restart.
constexpr Duration kCursorInterval = kSecond * 10;

class Station final : public Device {
 public:
  Station(const StationSettings& settings, const DeviceServices& services)
      : machine_(settings.machine),
        watch_(settings.watch),
        journal_(services.journal),
        site_(*services.loop, settings.address, services.context.directory.token(), "station.html",
              [this](const HttpRequest& request, const HttpServer::Respond& respond) {
                serve(request, respond);
              }) {
    journal_->read([&](std::string_view kind, auto /*first*/, std::string_view body) {
      if (kind != kStationRow) return;
      const std::optional<StationState> stored = StationState::parse(body);
      if (!stored)
        throw InputError({services.context.directory.journal()}, "the journal is damaged");
      state_ = *stored;
    });
    if (!state_.has_job()) state_.cursor = {};
    if (watch_) stream_.emplace(watch_->source, state_.cursor);
  }

  DeviceStatus status() override {
    answer_waiting_presses();
    if (!watch_) return {state_.reading(true), progress_};
    follow_machine();
    if (!has_heard_machine_ && source_problem_.empty())
      return {std::nullopt, progress_, "its driver is connecting to " + watch_->source.text()};
    const std::string problem = machine_problem();
    return {state_.reading(problem.empty()), progress_, problem.empty() ? job_problem() : problem};
  }

  void command(const Command& command) override {
    progress_ = CommandProgress::dropped;
    StationState next = state_;
    next.offer(command, watch_);
    store(next);
    progress_ = CommandProgress::settled;
  }

  void withdraw() override {
    if (!state_.has_job() || state_.is_withdrawn) return;
    StationState next = state_;
    next.withdraw();
    store(next);
  }

  void permit_start(Time until) override { permitted_until_ = until; }

 private:
  using Phase = StationState::Phase;

  struct Press {
    std::string action;
    std::int64_t id = 0;
    Time deadline;
    HttpServer::Respond respond;
  };

  /// If it throws `DiskError`, the state is unchanged.
  void store(const StationState& next) {
    journal_->commit({{.kind = kStationRow, .body = next.text()}});
    state_ = next;
    stored_at_ = link_time();
  }

  void follow_machine() {
    mtconnect::StreamThread::Update update = stream_->take();
    source_problem_ = std::move(update.problem);
    if (!update.cursor) return;
    has_heard_machine_ = true;
    unapplied_.insert(unapplied_.end(), update.changes.begin(), update.changes.end());
    StationState next = state_;
    for (const mtconnect::Change& change : unapplied_) next.observe(change, *watch_);
    next.cursor = std::move(*update.cursor);
    try {
      const bool is_due = !unapplied_.empty() || link_time() - stored_at_ > kCursorInterval;
      if (state_.has_job() && is_due) store(next);
    } catch (const DiskError& error) {
      disk_problem_ = fmt::format("its driver cannot write its journal: {}", error.what());
      return;
    }
    state_ = std::move(next);
    unapplied_.clear();
    disk_problem_.clear();
  }

  std::string machine_problem() const {
    if (!disk_problem_.empty()) return disk_problem_;
    return source_problem_.empty() ? state_.cursor.state.problem() : source_problem_;
  }

  std::string job_problem() const {
    if (state_.phase != Phase::running || !state_.counter.is_unsure()) return "";
    return "the program has ended with no sign of a finished piece; run it again, or press Done or "
           "Job failed on the station's page";
  }

  bool can_start() const {
    return state_.phase == Phase::offered && link_time() < permitted_until_;
  }

  /// Returns what the operator must know, as sentences.
  std::string notice() const {
    if (state_.is_withdrawn && state_.phase != Phase::done) {
      return fmt::format("Order {} was cancelled, or was taken from this machine. {}", state_.order,
                         state_.has_job() ? "Ask before you continue it." : "Do not start it.");
    }
    const bool is_unstarted = state_.phase == Phase::offered || state_.phase == Phase::loaded;
    if (is_unstarted && link_time() >= permitted_until_)
      return "Do not start this job yet. Takt cannot confirm that it is still this machine's job.";
    if (!watch_) return "";
    const std::string problem = machine_problem().empty() ? job_problem() : machine_problem();
    if (!problem.empty()) return "Attention: " + problem + ".";
    if (state_.phase == Phase::offered && state_.counter.is_in_cycle)
      return "The machine is running a program. If it is for this job, press Start.";
    return "";
  }

  HttpResponse view() const {
    nlohmann::json board{{"machine", machine_},
                         {"job", nlohmann::json::parse(state_.job)},
                         {"phase", name_of(state_.phase)},
                         {"down", state_.is_down},
                         {"can_start", can_start()},
                         {"notice", notice()},
                         {"mtconnect", nullptr}};
    if (watch_) {
      const auto or_null = [](const std::string& text) {
        return text.empty() ? nlohmann::json() : nlohmann::json(text);
      };
      const mtconnect::PieceCounter& counter = state_.counter;
      const bool counts = state_.phase != Phase::offered;
      board["mtconnect"] = {
          {"execution", source_problem_.empty() ? state_.cursor.state.execution.value
                                                : std::string(mtconnect::kUnavailable)},
          {"can_work", machine_problem().empty()},
          {"pieces", counts ? counter.pieces() : 0},
          {"target", counter.target},
          {"started_at", or_null(counts ? counter.first_start : "")},
          {"ended_at", or_null(state_.ended_at)}};
    }
    return {200, board.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n"};
  }

  void serve(const HttpRequest& request, const HttpServer::Respond& respond) {
    if (matches_route(request, "GET", "api/v1/station")) return respond(view());
    if (!matches_route(request, "POST", "api/v1/station"))
      return respond(HttpResponse::error(404, "there is no such route"));
    const DocumentNode body = json_body(request);
    const Fields fields(body, "a press", {"action", "id"});
    const std::string& action = fields["action"].text();
    read_word(fields["action"], {"start", "done", "fail", "down", "up"});
    const bool names_job = action != "down" && action != "up";
    waiting_presses_.push_back({action, names_job ? read_integer(fields["id"], 1) : 0,
                                link_time() + kMaxPressWait, respond});
    answer_waiting_presses();
  }

  void answer_waiting_presses() {
    for (Press& press : std::exchange(waiting_presses_, {})) {
      const bool is_unconfirmed = press.action == "start" && press.id == state_.id &&
                                  state_.phase == Phase::offered && !can_start();
      if (!is_unconfirmed) {
        press.respond(apply(press));
      } else if (link_time() > press.deadline) {
        press.respond(HttpResponse::error(
            409, "Takt cannot confirm that this job is still this machine's; do not start it"));
      } else {
        waiting_presses_.push_back(std::move(press));
      }
    }
  }

  /// A press names its job, so that a second press cannot end the next job.
  HttpResponse apply(const Press& press) {
    StationState next = state_;
    if (press.id == 0) {
      next.is_down = press.action == "down";
    } else if (press.id != state_.id || !next.press(press.action, watch_.has_value())) {
      return HttpResponse::error(409, "the station's job has changed; check it again");
    }
    try {
      store(next);
    } catch (const DiskError& error) {
      return HttpResponse::error(503, error.what());
    }
    return view();
  }

  std::string machine_;
  std::optional<WatchSettings> watch_;
  Journal* journal_;
  StationState state_;
  Time stored_at_;
  CommandProgress progress_ = CommandProgress::settled;
  Time permitted_until_;
  std::vector<Press> waiting_presses_;

  std::optional<mtconnect::StreamThread> stream_;
  std::vector<mtconnect::Change> unapplied_;  ///< Changes that the journal could not take yet.
  bool has_heard_machine_ = false;
  std::string source_problem_;
  std::string disk_problem_;
  Site site_;
};

}  // namespace

std::unique_ptr<Device> open_station(const StationSettings& settings,
                                     const DeviceServices& services) {
  return std::make_unique<Station>(settings, services);
}

}  // namespace takt
