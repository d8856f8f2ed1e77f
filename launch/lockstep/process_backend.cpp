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

/// How often the crew looks for a signal, a death or a long wait.
constexpr std::chrono::milliseconds kWatchPeriod{50};
/// After this many looks at one wait, the agents that it is for are named.
constexpr auto kLongWait = std::chrono::seconds(3) / kWatchPeriod;
constexpr int kMostNamed = 5;
/// Rounds with no work for any process do not run the loop, except for one in this many.
constexpr int kIdleRoundsUnwatched = 4096;
/// Mere news waits for an agent's next turn, unless this much has gathered.
constexpr std::size_t kMostNewsHeld = 64;
/// Beside the connections: those of ZeroMQ and Asio themselves, here and in each agent.
constexpr std::size_t kSpareDescriptors = 32;

/// A name in Linux's abstract namespace, which is no file and goes when its socket does.
std::string fresh_endpoint() {
  std::random_device random;
  return fmt::format("ipc://@takt-{}-{:08x}{:08x}", getpid(), random(), random());
}

/// Stands in for the agent in one process.
struct Member final : Agent {
  Member(Address agent, std::vector<Member*>& called) : address(agent), round(&called) {}

  void handle(Address from, Message& message, Turn& /*turn*/) override {
    const bool can_wait = traits_of(message).passive && delivery.letters.size() < kMostNewsHeld;
    if (!can_wait && !std::exchange(is_called, true)) round->push_back(this);
    delivery.letters.emplace_back(from, address, std::move(message));
  }

  Address address;
  std::vector<Member*>* round;  ///< the members that have letters
  std::string settings;         ///< encoded, until it says hello
  std::string peer;             ///< its routing id, from then on
  Delivery delivery;
  Effects effects;
  bool is_called = false;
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
    loop_.every(kWatchPeriod, [this] { watch(); });
    for (const AgentSettings& own : settings) {
      Member& member = members_.emplace_back(address_of(own), round_);
      member.settings = codec_.encode_settings(own);
      ++awaited_;
      children_.start({program, "agent", member.address.text(names), "--simulator", endpoint,
                       "--parent", std::to_string(getpid())});
      looks_ = 0;
      loop_.poll();
    }
    await();
  }

  Agent& member(std::size_t index) override { return members_.at(index); }
  int processes() const override { return static_cast<int>(members_.size()); }

  void finish_round(Clocks clocks, Effects& effects) override {
    if (round_.empty()) {
      if (++idle_rounds_ % kIdleRoundsUnwatched == 0) loop_.poll();
      return;
    }
    for (Member* member : round_) {
      member->delivery.clocks = clocks;
      for (const std::string& frame : codec_.encode_turn(member->delivery)) send(*member, frame);
      member->delivery.letters.clear();
      member->is_called = false;
      member->awaited = true;
      ++awaited_;
    }
    await();
    for (Member* member : round_) {
      move_all(member->effects.letters, effects.letters);
      move_all(member->effects.alarms, effects.alarms);
    }
    round_.clear();
  }

 private:
  std::string name(const Member& member) const {
    return "agent " + quote(member.address.text(codec_.names()));
  }

  /// With no limit on the queue, a send fails only when the process has hung up. It ends then, and
  /// `watch` says how.
  void send(const Member& member, std::string_view frame) {
    static_cast<void>(socket_.send(member.peer, frame));
  }

  void await() {
    looks_ = 0;
    loop_.run_until([this] { return awaited_ == 0; });
  }

  void on_frame(std::string_view peer, std::string_view frame) {
    const auto known = by_peer_.find(peer);
    Member* member = known != by_peer_.end() ? known->second : nullptr;
    try {
      if (member == nullptr) {
        welcome(peer, codec_.decode_hello(frame));
      } else if (!member->awaited) {
        throw WireError("it spoke out of turn");
      } else if (codec_.decode_effects(frame, member->address, member->effects)) {
        answered(*member);
      }
    } catch (const WireError& error) {
      throw WireError(fmt::format("{} broke the protocol: {}",
                                  member != nullptr ? name(*member) : "a new peer", error.what()));
    }
  }

  void welcome(std::string_view peer, Address address) {
    const auto member = std::ranges::find(members_, address, &Member::address);
    if (member == members_.end() || !member->peer.empty()) {
      throw WireError(fmt::format("it says that it is {}, which is not awaited",
                                  quote(address.text(codec_.names()))));
    }
    member->peer = peer;
    by_peer_.emplace(peer, &*member);
    send(*member, std::exchange(member->settings, {}));
    answered(*member);
  }

  void answered(Member& member) {
    member.awaited = false;
    --awaited_;
  }

  void watch() {
    const auto death = children_.find_death();
    signals_.check();  // Ctrl-C kills the agents too, which is no fault of theirs
    if (death) {
      throw std::runtime_error(
          fmt::format("{} died: it {}", name(members_[death->child]), death->how));
    }
    if (socket_.malformed() > 0) throw WireError("a peer sent a message of several parts");
    if (++looks_ == kLongWait) name_the_awaited();
  }

  void name_the_awaited() const {
    int count = 0;
    for (std::size_t i = 0; i < members_.size(); ++i) {
      if (!members_[i].awaited || ++count > kMostNamed) continue;
      fmt::print(stderr, "takt: waiting for {} (process {})\n", name(members_[i]),
                 children_.pid(i));
    }
    if (count > kMostNamed) fmt::print(stderr, "takt: and for {} more\n", count - kMostNamed);
  }

  BlockedSignals signals_;  // first, so that a signal takes effect only when all the rest is gone
  CoreAffinity core_;       // before any thread or process starts
  Codec codec_;
  EventLoop loop_;
  Socket socket_;
  ChildProcesses children_;
  std::deque<Member> members_;
  std::map<std::string, Member*, std::less<>> by_peer_;
  std::vector<Member*> round_;
  std::size_t awaited_ = 0;
  std::int64_t looks_ = 0;
  std::uint64_t idle_rounds_ = 0;
};

}  // namespace

BackendFactory process_backend_factory(std::string program) {
  return [program = std::move(program)](const std::vector<AgentSettings>& settings,
                                        const Names& names) {
    // ZeroMQ aborts if it runs out of them.
    reserve_descriptors(settings.size() + kSpareDescriptors);
    return std::make_unique<ProcessBackend>(program, settings, names);
  };
}

}  // namespace takt
