#pragma once

#include <memory>
#include <vector>

#include "agents/custody/start_guard.h"
#include "agents/incarnation.h"
#include "launch/blocked_signals.h"
#include "launch/emulation/emulation.h"
#include "launch/emulation/order_client.h"
#include "launch/emulation/stored_machines.h"
#include "node/transport/mesh.h"

namespace takt {

/// The event loop of an emulation. It connects the emulated machines to the machine agents, and the
/// `OrderClient` to the coordinator, with the same protocols that a deployment uses. Messages
/// between agents do not pass through it. Use it on one thread only.
class Supervisor {
 public:
  /// Everything that these point to must outlive the supervisor.
  struct Dependencies {
    const Scenario* scenario;
    const EmulationOptions* options;
    const StateDirectory* state;
    const ClusterConfig* cluster;
    const BlockedSignals* signals;
    Codec* codec;
    StoredMachines* stored_machines;
    AgentProcesses* agents;
  };

  Supervisor(const Dependencies& dependencies, const LinkTiming& timing);

  /// Runs until the order client has fetched the history. A first signal makes the client fetch it
  /// early. It throws `std::runtime_error` at a second signal, if the history then takes too long,
  /// if the coordinator refuses a request, or if an agent cannot run.
  void run();

  const OrderClient& order_client() const { return order_client_; }
  bool was_interrupted() const { return give_up_at_ != kNever; }
  /// The shop time at which `run` returned.
  Time ended() const { return ended_; }

 private:
  Clocks clocks() const;
  void on_machine_message(const Letter& letter);
  void on_coordinator_reply(std::string_view frame);
  void flush();
  void tick();
  void handle_signals(Clocks now);
  void call_on_tick(Time link_now);

  Dependencies dependencies_;
  ClockMapping clock_mapping_;
  RefusalCounter refusals_;
  EventLoop loop_;
  ZapAuthenticator authenticator_;
  Mesh mesh_;
  Dialer desk_;
  Timer timer_;
  OrderClient order_client_;
  Incarnation incarnation_;
  std::vector<Letter> reports_;  ///< Messages from the controllers that are not yet sent.

  StartGuard start_guard_;
  Time last_horizon_;
  Time ended_;
  Time give_up_at_ = kNever;
  std::shared_ptr<const Answer> status_answer_;  ///< For the next call of `on_tick`.
};

}  // namespace takt
