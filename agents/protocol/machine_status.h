#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "agents/protocol/controller_messages.h"
#include "agents/protocol/ticket.h"

namespace takt {

/// What a machine is doing at one moment, its queue aside.
struct Activity {
  Condition condition = Condition::up;
  bool busy = false;   ///< it holds a job that it has started
  Duration running;    ///< the setup and processing thought to remain of that job
  Duration repair;     ///< what is thought to remain of it
  Tooling tooling;     ///< of the last job that it started
  float slowness = 1;  ///< real over planned time, as learned; `running` and the queue allow for it
  float busy_share = 0;  ///< of the recent past
  Duration memory;       ///< how long that is; 0 unless the routing needs prices

  Duration expect(Duration planned) const {
    return slowness == 1 ? planned : planned.scaled(slowness);
  }

  /// As it should be after `age` with no news.
  Activity after(Duration age) const {
    Activity later = *this;
    if (condition == Condition::up) later.running = std::max(running - age, Duration());
    later.repair = std::max(repair - age, Duration());
    if (memory > Duration() && age > Duration()) {
      const float now = busy || condition == Condition::broken ? 1 : 0;
      later.busy_share += (now - busy_share) * static_cast<float>(age / (age + memory));
    }
    return later;
  }
};

/// The `Job::receipt` of the last job that a machine had from a stage, which tells that stage what
/// is still on its way.
struct Receipt {
  StageId stage;
  std::uint64_t jobs = 0;
};

/// A machine's whole state. Any one makes up for all that were lost before it.
struct MachineStatus {
  std::uint64_t number = 0;  ///< a higher one is newer
  Activity activity;
  std::vector<Ticket> queue;  ///< in order of arrival
  std::vector<Receipt> receipts;

  /// As "busy, 2 queued".
  std::string text() const {
    const std::string doing = activity.busy ? "busy" : "idle";
    return (activity.condition == Condition::up ? doing : "down") + ", " +
           std::to_string(queue.size()) + " queued";
  }

  /// Able to work, with nothing to do.
  bool is_idle() const {
    return activity.condition == Condition::up && !activity.busy && queue.empty();
  }
};

}  // namespace takt
