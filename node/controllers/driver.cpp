#include "node/controllers/driver.h"

#include <set>
#include <utility>

#include "agents/custody/start_guard.h"
#include "node/controllers/driver_settings.h"
#include "node/controllers/job_supervisor.h"
#include "node/storage/file_checksums.h"
#include "node/storage/key_watcher.h"
#include "node/storage/node_environment.h"
#include "node/system/log.h"
#include "node/system/service.h"
#include "node/transport/mesh.h"

namespace takt {
namespace {

constexpr std::string_view kHandshakeRow = "handshake";
constexpr std::string_view kStartWatchRow = "start_watch";
constexpr std::chrono::milliseconds kDevicePollInterval{10};

/// Returns a reporter that logs what is not in order. Each new connection finds the same things, so
/// it logs a finding only once.
ReportFinding log_findings(const std::string& name) {
  constexpr std::size_t kMaxRemembered = 100;
  return [name, seen = std::set<std::string>()](const Finding& finding) mutable {
    if (seen.size() >= kMaxRemembered) seen.clear();
    if (finding.result != Finding::Result::ok && seen.insert(finding.text).second)
      log_line(name + ": " + finding.text);
  };
}

/// The services of a `JobSupervisor`: a journal in SQLite, ZeroMQ sockets and the real clock.
class Driver final : JobSupervisor::Host {
 public:
  explicit Driver(NodeEnvironment& environment)
      : name_(environment.name),
        self_(codec_.address(name_)),
        agent_(Address::of(self_.machine())),
        settings_(read_driver_settings(environment.node_directory,
                                       codec_.names().machines[self_.machine()],
                                       environment.cluster.unit)),
        journal_(environment.node_directory.journal(), name_),
        refusals_(name_),
        authenticator_(loop_, environment.cluster),
        mesh_({&loop_, &environment.cluster, &authenticator_, &codec_, &refusals_},
              environment.keys, settings_.timing,
              [this](const Letter& letter, Time /*arrived*/) { receive(letter); }),
        key_watcher_(loop_, name_, environment.node_directory, environment.keys,
                     environment.cluster, [this](const KeyPair& own) { mesh_.use_keys(own); }),
        device_(settings_.controller.open({&loop_,
                                           &journal_,
                                           {environment.node_directory, log_findings(name_)},
                                           &environment.cluster,
                                           settings_.timing,
                                           [this](const Pick& pick) { send_to_agent(pick); }})),
        supervisor_(*this, *device_, settings_.controller.timing,
                    settings_.timing.lease_duration()) {
    keep_file_checksums_recorded(loop_, environment.node_directory);
    const auto restore = [&](const auto& stored) {
      if (!stored)
        throw InputError({environment.node_directory.journal()}, "the journal is damaged");
      supervisor_.restore(*stored);
    };
    journal_.read([&](std::string_view kind, auto /*first*/, std::string_view body) {
      if (kind == kHandshakeRow) restore(Handshake::parse(body));
      if (kind == kStartWatchRow) restore(StartWatch::parse(body));
    });
  }

  [[noreturn]] void serve() {
    loop_.every(kDevicePollInterval, [this] { supervisor_.poll(note_running()); });
    run_as_service(loop_, [this] { journal_.close(); });
  }

 private:
  Time note_running() {
    const Time now = link_time();
    start_guard_.note_running(now);
    return now;
  }

  void receive(const Letter& letter) {
    if (letter.from != agent_ ||
        !(take_start_or_query(letter.message) || take_list(letter.message))) {
      refusals_.note(
          "a controller takes only a start, a query or a station's lists, and only from its own "
          "agent");
    }
  }

  /// Returns false unless the message is a valid `Start` or a `Query`.
  bool take_start_or_query(const Message& message) {
    const auto* start = std::get_if<Start>(&message);
    const auto* query = std::get_if<Query>(&message);
    if (query == nullptr && (start == nullptr || !start->label)) return false;
    const Time now = note_running();
    const bool is_recent = start_guard_.allows_start(now);
    if (query != nullptr) {
      Query guarded = *query;
      if (!is_recent) guarded.confirmed = 0;
      supervisor_.on_query(guarded, now);
    } else if (is_recent) {
      Command command = command_for(*start->label, start->time);
      command.attempt = start->attempt;
      command.setup = start->setup;
      supervisor_.on_start(*start, std::move(command), now);
    }
    return true;
  }

  /// Returns false unless the device is a station, and the message is one of its lists.
  bool take_list(const Message& message) {
    StationDevice* station = device_->as_station();
    if (station == nullptr) return false;
    if (const auto* users = std::get_if<UserList>(&message)) {
      station->set_users(*users);
      return true;
    }
    const auto* list = std::get_if<JobList>(&message);
    if (list == nullptr) return false;
    std::vector<Command> jobs;
    jobs.reserve(list->jobs->size());
    for (const ListedJob& job : *list->jobs)
      jobs.push_back(command_for(job.label, job.ticket.time));
    station->show_next(std::move(jobs));
    return true;
  }

  Command command_for(const Label& label, Duration time) const {
    const Names& names = codec_.names();
    return {.order = label.order_id,
            .operation = label.operation,
            .stage = names.stages[label.stage],
            .family = label.family ? names.families[label.family] : "",
            .time = time,
            .quantity = label.quantity,
            .product = label.product ? names.products[label.product] : "",
            .due = label.due};
  }

  void store(const Handshake& handshake, const StartWatch& watch) override {
    journal_.write({{.kind = kHandshakeRow, .body = handshake.text()},
                    {.kind = kStartWatchRow, .body = watch.text()}});
  }
  void send_to_agent(Message message) override { mesh_.send({self_, agent_, std::move(message)}); }
  void log(const std::string& text) override { log_line(name_ + ": " + text); }

  std::string name_;
  Codec codec_;
  Address self_;
  Address agent_;
  DriverSettings settings_;
  Journal journal_;
  RefusalCounter refusals_;
  EventLoop loop_;
  ZapAuthenticator authenticator_;
  Mesh mesh_;
  KeyWatcher key_watcher_;
  std::unique_ptr<Device> device_;
  JobSupervisor supervisor_;
  StartGuard start_guard_{settings_.timing, link_time()};
};

}  // namespace

void run_driver(const std::string& name, const StateDirectory& state, bool fresh) {
  NodeEnvironment environment(name, state, fresh);
  try {
    Driver(environment).serve();
  } catch (const JournalDamage& damage) {
    // Its journal is all that keeps a driver from starting a job twice.
    throw InputError({}, std::string(damage.what()) +
                             "; fence the machine, then start this driver with --fresh");
  }
}

}  // namespace takt
