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

/// The event loop of a rehearsal. It joins the floor to the machine agents and the customer to the
/// coordinator, each by the same wire as a real one. It is no hub: agents' letters never pass here.
class Supervisor {
 public:
  /// All must outlive it.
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

  /// Until the customer has the history.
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
  std::vector<Letter> reports_;  ///< the controllers'

  StartGuard start_guard_;
  Time last_horizon_;
  Time ended_;
  Time give_up_at_ = kNever;
  std::shared_ptr<const Answer> status_answer_;
};

}  // namespace takt
