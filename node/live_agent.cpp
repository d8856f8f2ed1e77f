#include "node/live_agent.h"

#include <fmt/core.h>

#include <optional>
#include <utility>

#include "agents/hosted_agent.h"
#include "agents/recovery/journal_guard.h"
#include "node/api/snapshot.h"
#include "node/background_workers.h"
#include "node/copy_monitor.h"
#include "node/http/dashboard.h"
#include "node/read_only_coordinator.h"
#include "node/storage/fact_store.h"
#include "node/storage/file_checksums.h"
#include "node/storage/journal.h"
#include "node/storage/key_watcher.h"
#include "node/storage/node_environment.h"
#include "node/storage/postgres/journal_move.h"
#include "node/storage/postgres/leased_journal.h"
#include "node/storage/settings_file.h"
#include "node/system/service.h"
#include "shop/check.h"
#include "shop/text.h"

namespace takt {
namespace {

AgentSettings read_settings(const NodeDirectory& node_directory, const std::string& name,
                            Codec& codec) {
  const std::string path = node_directory.path() / NodeDirectory::kSettings;
  try {
    AgentSettings settings = codec.decode_settings(read_settings_file(node_directory));
    if (address_of(settings).text(codec.names()) == name && rules_of(settings).agents_may_die())
      return settings;
    throw WireError("these are not the settings of " + quote(name) + " on the wall clock");
  } catch (const WireError& error) {
    throw InputError({path}, error.what());
  }
}

/// The services of a deployed `HostedAgent`: a journal in SQLite or PostgreSQL, ZeroMQ sockets
/// and the real clock.
class LiveAgent final : Storage, MessageTransport, Runtime {
 public:
  LiveAgent(const std::string& name, ClusterConfig& cluster, const NodeDirectory& node_directory,
            const KeyPair& keys, LiveAgentOptions options)
      : name_(name),
        options_(std::move(options)),
        node_directory_(node_directory),
        shop_clock_(cluster.clock),
        clock_mapping_(shop_clock_.local_mapping(system_clock_)),
        settings_(read_settings(node_directory, name, codec_)),
        self_(address_of(settings_)),
        timing_(rules_of(settings_).link.value()),
        refusals_(name),
        authenticator_(loop_, cluster),
        services_{&loop_, &cluster, &authenticator_, &codec_, &refusals_},
        mesh_(services_, keys, timing_,
              [this](Letter& letter, Time arrived) {
                if (options_.on_letter) options_.on_letter(letter, arrived);
                copies_.note_message(letter.from, arrived);
                receive(letter.from, letter.message);
              }),
        copies_(services_, mesh_, name, timing_,
                [this] { return CopyMonitor::Lease{holds_lease(), lease_problem()}; }),
        key_watcher_(loop_, name, node_directory, keys, cluster,
                     [this](const KeyPair& own) {
                       mesh_.use_keys(own);
                       if (request_server_) request_server_->use_keys(own);
                     }),
        timer_(loop_, [this] { flush(); }),
        database_(open_database()),
        hosted_(self_, timing_, hosted_services(),
                [this]() -> Agent& { return make_incarnation(); }),
        workers_(loop_, [this](const std::string& text) { log(text); }) {
    if (!options_.trace_log.empty()) start_trace_log();
    if (self_ != Address::coordinator()) return;
    request_server_.emplace(services_, keys, [this](const Request& request) {
      Message message = request;
      receive(Address::desk(), message);
    });
    if (cluster.dashboard.empty()) return;
    dashboard_.emplace(services_, *std::get<CoordinatorSettings>(settings_).directory,
                       node_directory, *request_server_, [this] { return copies_.own_status(); });
  }

  [[noreturn]] void serve() {
    keep_file_checksums_recorded(loop_, node_directory_);
    // The lease is taken only when a signal to stop can give it up.
    database_ ? flush_soon() : flush();
    run_as_service(loop_, [this] {
      store_.reset();
      database_.reset();
    });
  }

 private:
  void start_trace_log() {
    mesh_.trace_to(trace_log_.emplace(options_.trace_log, [this](const std::string& reason) {
      log(reason + "; it works on, with no trace");
    }));
    hosted_.trace_routings([this](std::vector<RoutingRecord> routings, Time time) {
      for (std::string& frame : codec_.encode_effects({.routings = std::move(routings)}))
        trace_log_->add(
            {.kind = TraceLogEntry::Kind::routing, .time = time, .data = std::move(frame)});
    });
  }

  std::unique_ptr<postgres::LeasedJournal> open_database() {
    const std::optional<DatabaseSettings> settings = stored_database_settings(node_directory_);
    if (!settings) return nullptr;
    return std::make_unique<postgres::LeasedJournal>(
        node_directory_, *settings, self_, postgres::LeasedJournal::Services{&codec_, this, this});
  }

  HostedAgent::Services hosted_services() {
    if (!database_) return {this, this, this};
    return {&database_->lease(), &database_->lease(), this};
  }

  void receive(Address from, Message& message) {
    follow_system_clock();
    if (read_only_) {
      receive_read_only(from, message);
    } else {
      hosted_.receive(from, message);
    }
    flush_soon();
  }

  /// `flush` refuses any request that is not answered here.
  void receive_read_only(Address from, Message& message) {
    const auto* request = std::get_if<Request>(&message);
    if (request != nullptr && !only_reads(*request->body)) return;
    try {
      for (const Reply& reply : read_only_->receive(from, message, now())) {
        auto answer = std::make_shared<Answer>(*reply.answer);
        answer->read_only = stop_reason_;
        send_reply({reply.token, std::move(answer)});
      }
    } catch (const DiskError&) {
      read_only_.reset();
    }
  }

  /// Keeps a stand-in for reading, for as long as the coordinator cannot write.
  void update_read_only() {
    if (hosted_.is_running() || !disk_has_failed_) {
      read_only_.reset();
    } else if (!read_only_) {
      try {
        read_only_.emplace(make_guarded_agent(settings_), static_cast<Storage&>(*this), now());
      } catch (const DiskError&) {
        stop_reason_ = "the coordinator's disk is failing, and its journal cannot be read";
      }
    }
  }

  /// All messages that have already arrived are handled first, so that they share one commit.
  void flush_soon() {
    if (!std::exchange(will_flush_, true)) loop_.post([this] { flush(); });
  }

  /// Shop time jumps only between two batches of messages, so that an alarm which was set for the
  /// end of an instant fires in that instant.
  void follow_system_clock() {
    if (will_flush_ || !shop_clock_.follows_system_clock()) return;
    const std::optional<Duration> step = system_clock_.take_step();
    if (!step) return;
    log(fmt::format("the system clock was set by {:+.1f} s, and shop time follows it",
                    *step / kSecond));
    const Clocks before = now();
    clock_mapping_ = shop_clock_.local_mapping(system_clock_);
    Message message = ClockStep{clock_mapping_.at(before.link).shop - before.shop};
    hosted_.receive(self_, message);
  }

  void flush() {
    follow_system_clock();
    will_flush_ = false;
    if (hosted_.is_running()) forward_refusals();
    hosted_.flush();
    if (hosted_.is_running()) log_recovery();
    if (database_) database_->lease().renew_if_due();
    if (!request_server_) return;
    update_read_only();
    if (!hosted_.is_running()) request_server_->refuse_pending(stop_reason_);
  }

  Agent& make_incarnation() {
    // A request that came just before this start has reached no agent, and would wait forever.
    if (request_server_) request_server_->refuse_pending("the coordinator is starting");
    agent_ = make_guarded_agent(settings_);
    refusals_forwarded_ = dropped_forwarded_ = 0;
    forward_refusals();
    return *agent_;
  }

  /// The custodian's heartbeat also counts what the sockets and the codec have refused.
  void forward_refusals() {
    agent_->count_refusals(refusals_.count() -
                           std::exchange(refusals_forwarded_, refusals_.count()));
    agent_->count_dropped(refusals_.dropped() -
                          std::exchange(dropped_forwarded_, refusals_.dropped()));
  }

  void log_recovery() {
    std::string state;
    if (agent_->is_suspended()) {
      state = "it is suspended, while the shop is recovered";
    } else if (agent_->fault()) {
      state = fmt::format("{}; it serves nothing until you run `takt recover {}`",
                          agent_->fault()->text(codec_.names()), name_);
    }
    if (std::exchange(recovery_state_, state) != state)
      log(state.empty() ? "it works again" : state);
  }

  FactStore& store() {
    if (store_) return *store_;
    postgres::move_out_of_database(node_directory_, name_, codec_);
    return store_.emplace(std::make_unique<Journal>(node_directory_.journal(), name_), self_,
                          codec_);
  }

  std::vector<Fact> load() override { return store().load(); }

  ArchiveReader* archive() override { return store().archive(); }

  void commit(const std::vector<JournalEntry>& entries) override {
    store().commit(entries);
    if (entries.empty()) return;
    if (options_.on_commit) options_.on_commit(entries);
    if (std::exchange(disk_has_failed_, false)) log("its journal can be written again");
  }

  void send(Letter letter) override {
    if (const auto* reply = std::get_if<Reply>(&letter.message)) {
      TAKT_CHECK(request_server_.has_value(), "only the coordinator replies to requests");
      send_reply(*reply);
    } else {
      mesh_.send(letter);
    }
  }

  bool holds_lease() const {
    return hosted_.is_running() && (!database_ || database_->lease().is_held());
  }

  std::string lease_problem() const { return database_ ? database_->problem() : ""; }

  void send_reply(Reply reply) {
    reply.answer = copies_.with_statuses(std::move(reply.answer));
    if (reply.answer->picture) {
      send_snapshot(reply);
    } else if (reply.answer->status) {
      auto answer = std::make_shared<Answer>(*reply.answer);
      answer->status->failed_tasks = workers_.failures();
      request_server_->answer({reply.token, std::move(answer)});
    } else {
      request_server_->answer(reply);
    }
  }

  void send_snapshot(const Reply& reply) {
    const auto write = [this, reply, names = codec_.names()]() -> std::function<void()> {
      const Reply written{reply.token,
                          std::make_shared<Answer>(with_document(*reply.answer, names))};
      return [this, written] { request_server_->answer(written); };
    };
    workers_.run("snapshot", write, [this, token = reply.token](const std::string& reason) {
      const Answer refusal{.refusal = "the snapshot has failed: " + reason,
                           .refusal_kind = RefusalKind::conflict};
      request_server_->answer({token, std::make_shared<Answer>(refusal)});
    });
  }

  /// Writes the answer's picture as a snapshot. Any thread may call it.
  Answer with_document(Answer answer, const Names& names) const {
    try {
      answer.document =
          snapshot_text(*std::exchange(answer.picture, nullptr), names, node_directory_.path());
    } catch (const InputError& error) {
      answer.refusal = error.what();
      answer.refusal_kind = RefusalKind::conflict;
    }
    return answer;
  }

  Clocks now() override { return clock_mapping_.at(link_time()); }

  void flush_by(Clocks deadline) override {
    timer_.fire_by(clock_mapping_.link_deadline(deadline));
  }

  void start_task(BackgroundTask task, std::uint64_t incarnation) override {
    const auto deliver = [this, incarnation](Message result) {
      hosted_.receive_result(incarnation, result);
      flush_soon();
    };
    auto calculate = [deliver, run = std::move(task.calculate)]() -> std::function<void()> {
      return [deliver, result = std::make_shared<Message>(run())] { deliver(std::move(*result)); };
    };
    workers_.run(task.name, std::move(calculate),
                 [deliver, fallback = task.fallback](const auto&) { deliver(fallback()); });
  }

  void on_message_error(Address from, const std::exception& error) override {
    if (const auto* failure = dynamic_cast<const DiskError*>(&error)) {
      on_disk_error(*failure);
      return;
    }
    refusals_.note(fmt::format("a message from {} cannot be handled: {}", from.text(codec_.names()),
                               error.what()));
    stop_reason_ = "the agent is starting again";
  }

  void on_disk_error(const DiskError& error) override {
    if (dynamic_cast<const StoppedByDamage*>(&error) != nullptr) {
      stop_reason_ = error.what();
      return;
    }
    if (database_) {
      database_->on_disk_error(error);
      stop_reason_ = lease_problem().empty() ? "this copy of the coordinator stands by"
                                             : "the coordinator cannot use its database";
      return;
    }
    if (!std::exchange(disk_has_failed_, true))
      log(fmt::format("{}; it takes no work until it can write its journal", error.what()));
    stop_reason_ = "the coordinator's disk is full, or failing";
  }

  void log(const std::string& text) const { log_line(name_ + ": " + text); }

  std::string name_;
  LiveAgentOptions options_;
  NodeDirectory node_directory_;
  SystemClock system_clock_;
  ShopClock shop_clock_;
  ClockMapping clock_mapping_;
  Codec codec_;
  AgentSettings settings_;
  Address self_;
  LinkTiming timing_;

  std::optional<TraceLog> trace_log_;
  RefusalCounter refusals_;
  EventLoop loop_;
  ZapAuthenticator authenticator_;
  Mesh::Services services_;
  Mesh mesh_;
  CopyMonitor copies_;
  /// Only the coordinator has one.
  std::optional<RequestServer> request_server_;
  std::optional<Dashboard> dashboard_;
  KeyWatcher key_watcher_;
  Timer timer_;

  /// The journal is in one of these two.
  std::optional<FactStore> store_;
  std::unique_ptr<postgres::LeasedJournal> database_;
  /// The agent of the latest incarnation.
  std::unique_ptr<JournalGuard> agent_;
  HostedAgent hosted_;
  std::optional<ReadOnlyCoordinator> read_only_;
  std::uint64_t refusals_forwarded_ = 0;
  std::uint64_t dropped_forwarded_ = 0;
  std::string recovery_state_;  ///< As last logged. It is empty while the agent serves.
  bool will_flush_ = false;
  bool disk_has_failed_ = false;
  /// The refusal that clients get while the agent is stopped.
  std::string stop_reason_ = "the agent is starting again";
  BackgroundWorkers workers_;
};

}  // namespace

void run_live_agent(const std::string& name, const StateDirectory& state,
                    const LiveAgentOptions& options) {
  NodeEnvironment environment(name, state, options.fresh);
  take_standby_addresses(name, environment.node_directory, environment.cluster);
  LiveAgent(name, environment.cluster, environment.node_directory, environment.keys, options)
      .serve();
}

}  // namespace takt
