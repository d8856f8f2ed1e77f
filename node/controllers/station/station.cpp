#include "node/controllers/station/station.h"

#include <fmt/core.h>

#include <utility>

#include "node/controllers/station/board.h"
#include "node/controllers/station/stored_users.h"
#include "node/http/site.h"
#include "node/mtconnect/stream_thread.h"

namespace takt {
namespace {

constexpr std::string_view kStationRow = "station";
constexpr std::string_view kUsersRow = "users";
/// How long a press of Start waits for the agent to confirm the job, as after a restart.
constexpr Duration kMaxPressWait = kSecond * 2;
/// How often the cursor is stored during a job, so that the agent still has it after a restart.
constexpr Duration kCursorInterval = kSecond * 10;

class Station final : public Device, public StationDevice {
 public:
  Station(const StationSettings& settings, const DeviceServices& services)
      : machine_(settings.machine),
        watch_(settings.watch),
        journal_(services.journal),
        cluster_(services.cluster),
        picker_(services.link_timing, services.send_pick),
        site_(*services.loop, settings.address, services.context.directory, site_content()) {
    const auto intact = [&](auto stored) {
      if (stored) return std::move(*stored);
      throw InputError({services.context.directory.journal()}, "the journal is damaged");
    };
    journal_->read([&](std::string_view kind, auto /*first*/, std::string_view body) {
      if (kind == kStationRow) state_ = intact(StationState::parse(body));
      if (kind == kUsersRow) users_ = intact(parse_user_list(body));
    });
    stored_users_version_ = users_.version;
    restored_ = state_;
    state_.upgrade(clock_.now());
    if (!state_.has_job()) state_.cursor = {};
    if (watch_) stream_.emplace(watch_->source, state_.cursor);
  }

  DeviceStatus status() override {
    follow_clock();
    answer_waiting_presses();
    if (watch_) follow_machine();
    if (state_.has_begun_job()) picker_.cancel();
    picker_.poll(link_time());
    if (!watch_) return {state_.reading(true), progress_};
    if (!has_heard_machine_ && source_problem_.empty())
      return {std::nullopt, progress_, "its driver is connecting to " + watch_->source.text()};
    const std::string problem = machine_problem();
    return {state_.reading(problem.empty()), progress_, problem.empty() ? job_problem() : problem};
  }

  void command(const Command& command) override {
    progress_ = CommandProgress::dropped;
    StationState next = state_;
    next.offer(command, watch_, clock_.now());
    store(next);
    progress_ = CommandProgress::settled;
    if (picker_.request() && is_picked(picker_.request()->pick, command)) picker_.cancel();
  }

  void withdraw() override {
    if (!state_.has_job() || state_.is_withdrawn) return;
    StationState next = state_;
    next.withdraw(clock_.now());
    store(next);
  }

  StationDevice* as_station() override { return this; }

  void permit_start(Time until) override { permitted_until_ = until; }

  bool recall(CommandId id) override {
    if (id != state_.job.id) return true;  // It never reached the page.
    if (watch_) follow_machine();          // A program may just have started the job.
    if (state_.phase == Phase::offered) {
      StationState next = state_;
      next.recall();
      store(next);
    }
    return state_.is_recalled;
  }

  std::optional<WorkReport> work_on(CommandId id) const override {
    if (id != state_.job.id) return WorkReport{WorkReport::Phase::shown};
    return state_.work(clock_.now());
  }

  void show_next(std::vector<Command> jobs) override {
    picker_.set_next(std::move(jobs), link_time());
  }

  /// The list applies even if it cannot be stored, so that a removed user is refused. The agent
  /// then sends it again.
  void set_users(const UserList& users) override {
    users_ = users;
    if (users.version == stored_users_version_) return;
    try {
      journal_->write({{.kind = kUsersRow, .body = user_list_text(users)}});
    } catch (const DiskError&) {
      return;
    }
    stored_users_version_ = users.version;
  }

  std::uint64_t users_version() const override { return stored_users_version_; }

 private:
  using Phase = StationState::Phase;

  struct WaitingPress {
    Press press;
    Time deadline;
    HttpServer::Respond respond;
  };

  SiteContent site_content() {
    const auto show = [this](const ApiRequest& /*request*/, const HttpServer::Respond& respond) {
      respond(view());
    };
    const auto take_press = [this](const ApiRequest& request, const HttpServer::Respond& respond) {
      waiting_presses_.push_back(
          {Press::read(json_body(request), request.user), link_time() + kMaxPressWait, respond});
      answer_waiting_presses();
    };
    return {.page = "station.html",
            .openapi = "station-openapi.json",
            .routes = {{"GET", "api/v1/station", SiteRole::viewer, show},
                       {"POST", "api/v1/station", SiteRole::station_operator, take_press},
                       caller_route()},
            .users = [this](const auto& use, const auto& /*respond*/) { use(users_.users); }};
  }

  /// If it throws `DiskError`, the state is unchanged.
  void store(const StationState& next) {
    journal_->write({{.kind = kStationRow, .body = next.text()}});
    state_ = next;
    stored_at_ = link_time();
  }

  void follow_clock() {
    const std::optional<Duration> step = clock_.take_step();
    if (!step) return;
    state_.on_clock_step(*step, clock_.now(), restored_);
    try {
      store(state_);
    } catch (const DiskError&) {
      return;  // The next change stores it.
    }
  }

  void follow_machine() {
    mtconnect::StreamThread::Update update = stream_->take();
    source_problem_ = std::move(update.problem);
    if (!update.cursor) return;
    has_heard_machine_ = true;
    unapplied_.insert(unapplied_.end(), update.changes.begin(), update.changes.end());
    StationState next = state_;
    const Time now = clock_.now();
    for (const mtconnect::Change& change : unapplied_) next.observe(change, *watch_, now);
    next.cursor = std::move(*update.cursor);
    if (!next.cursor.is_behind) next.read_until = now;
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
      return fmt::format("Order {} was cancelled, or was taken from this machine. {}",
                         state_.job.order,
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
    Board board{machine_, cluster_, &state_, &picker_, can_start(), notice()};
    if (watch_) board.machine = Board::Machine{source_problem_.empty(), machine_problem().empty()};
    return {200, board.json()};
  }

  void answer_waiting_presses() {
    for (WaitingPress& waiting : std::exchange(waiting_presses_, {})) {
      const Press& press = waiting.press;
      const bool is_unconfirmed = press.action == Press::Action::start &&
                                  press.id == state_.job.id && state_.phase == Phase::offered &&
                                  !can_start();
      if (!is_unconfirmed) {
        waiting.respond(press.action == Press::Action::pick ? pick(press.pick) : apply(press));
      } else if (link_time() > waiting.deadline) {
        waiting.respond(HttpResponse::error(
            409, "Takt cannot confirm that this job is still this machine's; do not start it"));
      } else {
        waiting_presses_.push_back(std::move(waiting));
      }
    }
  }

  HttpResponse pick(const Pick& wanted) {
    if (state_.has_job() && is_picked(wanted, state_.job)) {
      picker_.pick(wanted, link_time());  // The agent then keeps it, and drops any earlier pick.
      picker_.cancel();
    } else if (state_.has_begun_job()) {
      return HttpResponse::error(
          409, fmt::format("order {} is running here; end it before you pick another job",
                           state_.job.order));
    } else if (state_.is_down || (watch_ && !machine_problem().empty())) {
      return HttpResponse::error(409, "the machine is down; pick a job when it is up again");
    } else {
      picker_.pick(wanted, link_time());
    }
    return view();
  }

  HttpResponse apply(const Press& press) {
    StationState next = state_;
    if (const auto refusal = next.press(press, watch_.has_value(), clock_.now()))
      return HttpResponse::error(409, *refusal);
    try {
      store(next);
    } catch (const DiskError& error) {
      return HttpResponse::error(503, error.what());
    }
    if (state_.has_begun_job()) picker_.cancel();
    return view();
  }

  std::string machine_;
  std::optional<WatchSettings> watch_;
  Journal* journal_;
  const ClusterConfig* cluster_;
  SystemClock clock_;
  StationState state_;
  StationState restored_;  ///< See `after_clock_step`.
  Time stored_at_;
  CommandProgress progress_ = CommandProgress::settled;
  Time permitted_until_;
  std::vector<WaitingPress> waiting_presses_;
  JobPicker picker_;
  UserList users_;
  std::uint64_t stored_users_version_ = 0;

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
