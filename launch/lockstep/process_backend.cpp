#include "launch/lockstep/process_backend.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <deque>
#include <iterator>
#include <map>
#include <random>
#include <utility>

#include "launch/blocked_signals.h"
#include "launch/child_processes.h"
#include "launch/lockstep/core_affinity.h"
#include "node/transport/socket.h"
#include "node/wire/codec.h"
#include "shop/text.h"

namespace takt {
namespace {

/// How often the backend checks for a signal, a dead process or a long wait.
constexpr std::chrono::milliseconds kCheckPeriod{50};
/// After this many checks in one wait, the agents that have not answered are logged.
constexpr auto kChecksBeforeWarning = std::chrono::seconds(3) / kCheckPeriod;
constexpr int kMaxAgentsNamed = 5;
/// Of the rounds with no work for any process, only one in this many runs the event loop.
constexpr int kIdleRoundsPerPoll = 4096;
/// Passive messages, which cause no effects, wait for the agent's next turn, up to this many.
constexpr std::size_t kMaxDeferredMessages = 64;
/// For ZeroMQ and Asio themselves, in addition to the connections, here and in each agent.
constexpr std::size_t kSpareDescriptors = 32;

/// Returns a name in Linux's abstract namespace. It is not a file, and it vanishes with its socket.
std::string fresh_endpoint() {
  std::random_device random;
  return fmt::format("ipc://@takt-{}-{:08x}{:08x}", getpid(), random(), random());
}

/// Represents one agent's process in the simulator, and collects the messages for it.
struct AgentProxy final : Agent {
  AgentProxy(Address agent, std::vector<AgentProxy*>& current_round)
      : address(agent), round(&current_round) {}

  void handle(Address from, Message& message, Turn& /*turn*/) override {
    const bool can_wait =
        may_defer && traits_of(message).passive && delivery.letters.size() < kMaxDeferredMessages;
    if (!can_wait && !std::exchange(is_in_round, true)) round->push_back(this);
    delivery.letters.emplace_back(from, address, std::move(message));
  }

  Address address;
  std::vector<AgentProxy*>* round;  ///< The agents that take a turn in this round.
  std::string settings;             ///< Encoded. They are sent at the agent's hello.
  std::string peer;                 ///< Its routing id, known from its hello.
  Delivery delivery;
  Effects effects;
  /// It is false for an agent inside a custodian, whose timers may send something on any message.
  bool may_defer = false;
  bool is_in_round = false;
  bool awaited = true;
};

template <typename Item>
void move_all(std::vector<Item>& from, std::vector<Item>& to) {
  std::ranges::move(from, std::back_inserter(to));
  from.clear();
}

class ProcessBackend final : public AgentBackend {
 public:
  ProcessBackend(const std::string& program, const std::vector<AgentSettings>& settings,
                 const Names& names)
      : codec_(names),
        socket_(loop_, {.kind = Socket::Kind::router,
                        .on_frame = [this](auto peer, auto frame) { on_frame(peer, frame); }}) {
    const std::string endpoint = socket_.bind(fresh_endpoint());
    loop_.every(kCheckPeriod, [this] { check_processes(); });
    for (const AgentSettings& agent : settings) {
      AgentProxy& proxy = proxies_.emplace_back(address_of(agent), round_);
      proxy.settings = codec_.encode_settings(agent);
      proxy.may_defer = !rules_of(agent).link;
      ++awaited_;
      children_.start({program, "agent", proxy.address.text(names), "--simulator", endpoint,
                       "--parent", std::to_string(getpid())});
      checks_ = 0;
      loop_.poll();
    }
    await();
  }

  Agent& agent(std::size_t index) override { return proxies_.at(index); }
  int processes() const override { return static_cast<int>(proxies_.size()); }

  void finish_round(Clocks clocks, Effects& effects) override {
    if (round_.empty()) {
      if (++idle_rounds_ % kIdleRoundsPerPoll == 0) loop_.poll();
      return;
    }
    for (AgentProxy* proxy : round_) {
      proxy->delivery.clocks = clocks;
      proxy->delivery.traces = effects.traces;
      for (const std::string& frame : codec_.encode_turn(proxy->delivery)) send(*proxy, frame);
      proxy->delivery.letters.clear();
      proxy->is_in_round = false;
      proxy->awaited = true;
      ++awaited_;
    }
    await();
    for (AgentProxy* proxy : round_) {
      move_all(proxy->effects.letters, effects.letters);
      move_all(proxy->effects.alarms, effects.alarms);
      move_all(proxy->effects.routings, effects.routings);
    }
    round_.clear();
  }

 private:
  std::string name(const AgentProxy& proxy) const {
    return "agent " + quote(proxy.address.text(codec_.names()));
  }

  /// The queue has no limit, so a send fails only if the process has disconnected. The process then
  /// exits, and `check_processes` reports how.
  void send(const AgentProxy& proxy, std::string_view frame) {
    static_cast<void>(socket_.send(proxy.peer, frame));
  }

  void await() {
    checks_ = 0;
    loop_.run_until([this] { return awaited_ == 0; });
  }

  void on_frame(std::string_view peer, std::string_view frame) {
    const auto known = by_peer_.find(peer);
    AgentProxy* proxy = known != by_peer_.end() ? known->second : nullptr;
    try {
      if (proxy == nullptr) {
        on_hello(peer, codec_.decode_hello(frame));
      } else if (!proxy->awaited) {
        throw WireError("it sent a frame when none was expected");
      } else if (codec_.decode_effects(frame, proxy->address, proxy->effects)) {
        if (!proxy->delivery.traces && !proxy->effects.routings.empty())
          throw WireError("it sent routing records, which were not asked for");
        answered(*proxy);
      }
    } catch (const WireError& error) {
      throw WireError(fmt::format("{} broke the protocol: {}",
                                  proxy != nullptr ? name(*proxy) : "a new peer", error.what()));
    }
  }

  void on_hello(std::string_view peer, Address address) {
    const auto proxy = std::ranges::find(proxies_, address, &AgentProxy::address);
    if (proxy == proxies_.end() || !proxy->peer.empty()) {
      throw WireError(fmt::format("it claims to be {}, which is not expected",
                                  quote(address.text(codec_.names()))));
    }
    proxy->peer = peer;
    by_peer_.emplace(peer, &*proxy);
    send(*proxy, std::exchange(proxy->settings, {}));
    answered(*proxy);
  }

  void answered(AgentProxy& proxy) {
    proxy.awaited = false;
    --awaited_;
  }

  void check_processes() {
    const auto exited = children_.reap_one();
    // Ctrl-C kills the agents too, and that must not be reported as their failure.
    signals_.throw_if_pending();
    if (exited) {
      throw std::runtime_error(
          fmt::format("{} died: it {}", name(proxies_[exited->child]), exited->description));
    }
    if (socket_.malformed() > 0) throw WireError("a peer sent a message of several parts");
    if (++checks_ == kChecksBeforeWarning) log_awaited_agents();
  }

  void log_awaited_agents() const {
    int count = 0;
    for (std::size_t i = 0; i < proxies_.size(); ++i) {
      if (!proxies_[i].awaited || ++count > kMaxAgentsNamed) continue;
      fmt::print(stderr, "takt: waiting for {} (process {})\n", name(proxies_[i]),
                 children_.pid(i));
    }
    if (count > kMaxAgentsNamed)
      fmt::print(stderr, "takt: and for {} more\n", count - kMaxAgentsNamed);
  }

  // This is first, so that a signal takes effect only after the other members are destroyed.
  BlockedSignals signals_;
  // This must exist before any thread or process starts.
  CoreAffinity core_;
  Codec codec_;
  EventLoop loop_;
  Socket socket_;
  ChildProcesses children_;
  std::deque<AgentProxy> proxies_;
  std::map<std::string, AgentProxy*, std::less<>> by_peer_;
  std::vector<AgentProxy*> round_;
  std::size_t awaited_ = 0;
  std::int64_t checks_ = 0;
  std::uint64_t idle_rounds_ = 0;
};

}  // namespace

BackendFactory process_backend_factory(std::string program) {
  return [program = std::move(program)](const std::vector<AgentSettings>& settings,
                                        const Names& names) {
    // ZeroMQ aborts if it runs out of file descriptors.
    reserve_descriptors(settings.size() + kSpareDescriptors);
    return std::make_unique<ProcessBackend>(program, settings, names);
  };
}

}  // namespace takt
