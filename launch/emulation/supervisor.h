#pragma once

#include <memory>
#include <vector>

#include "agents/hosted_agent.h"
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
  struct Props {
    const Scenario* scenario;
    const RehearsalOptions* options;
    const StateDirectory* state;
    const Roster* roster;
    const HeldSignals* signals;
    Codec* codec;
    StoredFloor* floor;
    AgentProcesses* agents;
  };

  Supervisor(const Props& props, const LinkTiming& timing);

  /// Until the customer has the history.
  void run();

  const Customer& customer() const { return customer_; }
  bool was_interrupted() const { return give_up_at_ != kNever; }
  /// The shop time at which `run` returned.
  Time ended() const { return ended_; }

 private:
  Clocks clocks() const;
  void hear_machine(const Letter& letter);
  void hear_coordinator(std::string_view frame);
  void settle();
  void tick();
  void attend_to_signals(Clocks now);
  void meddle(Time link_now);

  Props props_;
  LinkTiming timing_;
  Pace pace_;
  Refusals refusals_;
  EventLoop loop_;
  Gatekeeper gatekeeper_;
  Mesh mesh_;
  Dialer desk_;
  Timer timer_;
  Customer customer_;
  HostedAgent hosted_;
  std::vector<Letter> reports_;  ///< the controllers'

  Time last_tick_;
  Time deaf_until_;
  Time last_horizon_;
  Time ended_;
  Time give_up_at_ = kNever;
  std::shared_ptr<const Answer> look_;
};

}  // namespace takt
