#include "node/live_agent.h"

#include <fmt/core.h>

#include <chrono>
#include <future>
#include <list>
#include <optional>
#include <utility>

#include "agents/custody/custodian.h"
#include "agents/incarnation.h"
#include "formats/text_file.h"
#include "node/http/dashboard.h"
#include "node/storage/fact_store.h"
#include "node/storage/node_environment.h"
#include "shop/text.h"

namespace takt {
namespace {

/// In link time: how soon an agent that has had to stop tries again, and how long a fact that is
/// safe to lose may wait for a commit.
constexpr Duration kReviveAfter = kMillisecond * 250;
constexpr Duration kLazyCommitAfter = kSecond;

AgentSettings read_settings(const NodeDirectory& node_directory, const std::string& name,
                            Codec& codec) {
  const std::string path = node_directory.path() / NodeDirectory::kSettings;
  try {
    AgentSettings settings = codec.decode_settings(read_file(path));
    if (address_of(settings).text(codec.names()) == name && rules_of(settings).agents_may_die())
      return settings;
    throw WireError("these are not the settings of " + quote(name) + " on the wall clock");
  } catch (const WireError& error) {
    throw InputError({path}, error.what());
  }
}

/// Hands the agent all the letters that have come, commits what follows, and only then sends.
///
/// A failed commit, or a letter that makes the agent throw, is treated as a death: all in memory is
/// dropped, and the agent starts again from its journal as soon as that can be written.
class LiveAgent {
 public:
  LiveAgent(const std::string& name, const ClusterConfig& cluster,
            const NodeDirectory& node_directory, const KeyPair& keys, LiveAgentOptions options)
      : name_(name),
        options_(std::move(options)),
        journal_path_(node_directory.journal()),
        clock_mapping_(cluster.clock.local_mapping()),
        settings_(read_settings(node_directory, name, codec_)),
        self_(address_of(settings_)),
        timing_(rules_of(settings_).link.value()),
        refusals_(name),
        authenticator_(loop_, cluster),
        services_{&loop_, &cluster, &authenticator_, &codec_, &refusals_},
        mesh_(services_, keys, timing_,
              [this](Letter& letter, Time arrived) {
                if (options_.on_letter) options_.on_letter(letter, arrived);
                receive(letter.from, letter.message);
              }),
        timer_(loop_, [this] { settle(); }) {
    if (self_ != Address::coordinator()) return;
    request_server_.emplace(services_, keys, [this](const Request& request) {
      Message message = request;
      receive(Address::desk(), message);
    });
    if (cluster.dashboard.empty()) return;
    dashboard_.emplace(services_, *std::get<CoordinatorSettings>(settings_).directory,
                       node_directory.token(), *request_server_);
  }

  [[noreturn]] void serve() {
    settle();
    run_as_service(loop_);
  }

 private:
  struct Life {
    Life(const AgentSettings& settings, const std::vector<Fact>& facts)
        : custodian(make_custodian(settings)), hosted(address_of(settings), *custodian, facts) {}

    std::unique_ptr<Custodian> custodian;
    Incarnation hosted;
    std::uint64_t refusals_told = 0;
    std::size_t witnesses_logged = 0;
  };

  Clocks clocks() {
    const Clocks now = clock_mapping_.at(link_time());
    turn_began_ = std::min(turn_began_, now.link);
    return now;
  }

  void receive(Address from, Message& message) {
    try {
      if (life_) life_->hosted.receive(from, message, clocks());
    } catch (const std::exception& error) {
      refusals_.note(fmt::format("a letter from {} cannot be handled: {}",
                                 from.text(codec_.names()), error.what()));
      stop("the agent is starting again");
    }
    if (!std::exchange(will_settle_, true)) loop_.post([this] { settle(); });
  }

  void settle() {
    will_settle_ = false;
    try {
      if (!life_ && link_time() >= revive_at_) revive();
      if (life_) take_turn();
    } catch (const DiskError& error) {
      if (!std::exchange(lacks_disk_, true))
        log(fmt::format("{}; it takes no work until it can", error.what()));
      stop("the coordinator's disk is full, or failing");
    }
    if (life_) return;
    if (request_server_) request_server_->put_off(trouble_);
    timer_.ring_by(revive_at_);
  }

  void revive() {
    if (!store_) store_.emplace(journal_path_, self_, codec_);
    if (lacks_disk_) store_->commit({});
    ++lives_;
    life_.emplace(settings_, store_->load());
  }

  void stop(const char* trouble) {
    life_.reset();
    trouble_ = trouble;
    revive_at_ = link_time() + kReviveAfter;
  }

  void take_turn() {
    life_->custodian->count_refusals(refusals_.count() -
                                     std::exchange(life_->refusals_told, refusals_.count()));
    warn_of_lost_journal();
    life_->hosted.ring(clocks());
    Effects& effects = life_->hosted.effects();
    commit(effects);
    // A fence counts on a start going out promptly, or not at all. The agent will command it again.
    const bool is_late =
        link_time() - std::exchange(turn_began_, kNever) > timing_.max_letter_delay();
    for (const Letter& letter : effects.letters) {
      if (const auto* reply = std::get_if<Reply>(&letter.message)) {
        request_server_->answer(*reply);
      } else if (!is_late || !std::holds_alternative<Start>(letter.message)) {
        mesh_.send(letter);
      }
    }
    effects.letters.clear();
    for (BackgroundTask& task : std::exchange(effects.tasks, {})) start(std::move(task));
    timer_.ring_by(clock_mapping_.first_of(life_->hosted.next_alarms()));
  }

  void warn_of_lost_journal() {
    const std::vector<Address>& witnesses = life_->custodian->peers_ahead_of_journal();
    while (life_->witnesses_logged < witnesses.size()) {
      log(fmt::format("its journal is new or an old copy, as {} remembers more; {}",
                      witnesses[life_->witnesses_logged++].text(codec_.names()),
                      self_.role() == Address::Role::machine
                          ? "fence the machine, and it will rejoin"
                          : "put the latest back, or stop the shop and deploy it afresh"));
    }
  }

  /// Each chore has its own thread, so that starting one never holds up a heartbeat.
  void start(BackgroundTask task) {
    workers_.remove_if([](const std::future<void>& worker) {
      return worker.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    });
    workers_.push_back(
        std::async(std::launch::async, [this, life = lives_, task = std::move(task)]() noexcept {
          loop_.post([this, life, result = std::make_shared<Message>(task())] {
            if (life == lives_) receive(self_, *result);
          });
        }));
  }

  void commit(Effects& effects) {
    if (effects.entries.empty()) return;
    if (!effects.must_sync && link_time() < last_commit_ + kLazyCommitAfter) return;
    store_->commit(effects.entries);
    if (options_.on_commit) options_.on_commit(effects.entries);
    effects.entries.clear();
    effects.must_sync = false;
    last_commit_ = link_time();
    if (std::exchange(lacks_disk_, false)) log("its journal can be written again");
  }

  void log(const std::string& news) const { log_line(name_ + ": " + news); }

  std::string name_;
  LiveAgentOptions options_;
  std::string journal_path_;
  ClockMapping clock_mapping_;
  Codec codec_;
  AgentSettings settings_;
  Address self_;
  LinkTiming timing_;

  RefusalCounter refusals_;
  EventLoop loop_;
  ZapAuthenticator authenticator_;
  Mesh::Services services_;
  Mesh mesh_;
  std::optional<RequestServer> request_server_;  ///< the coordinator's
  std::optional<Dashboard> dashboard_;
  Timer timer_;

  std::optional<FactStore> store_;
  std::optional<Life> life_;
  bool will_settle_ = false;
  Time turn_began_ = kNever;
  Time last_commit_;
  bool lacks_disk_ = false;
  std::string trouble_;  ///< why there is no life
  Time revive_at_;
  std::uint64_t lives_ = 0;
  std::list<std::future<void>> workers_;
};

}  // namespace

void serve_shop(const std::string& name, const StateDirectory& state,
                const LiveAgentOptions& options) {
  const NodeEnvironment environment(name, state, options.fresh);
  LiveAgent(name, environment.cluster, environment.node_directory, environment.keys, options)
      .serve();
}

}  // namespace takt
