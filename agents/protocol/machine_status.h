#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "agents/protocol/controller_messages.h"
#include "agents/protocol/ticket.h"

namespace takt {

/// What a machine is doing at one moment. It does not include the queue.
struct Activity {
  Condition condition = Condition::up;
  bool busy = false;  ///< Whether it has started a job that is not yet done.
  Duration running;   ///< The expected remaining setup and processing time of that job.
  Duration repair;    ///< The expected time until a repair ends.
  Tooling tooling;    ///< The tooling of the last job that it started.
  /// The learned ratio of real to planned times. `running` and the queue's times already include
  /// it.
  float slowness = 1;
  /// The share of the recent past in which the machine was busy or broken.
  float busy_share = 0;
  /// The length of that recent past. It is 0 unless the routing rule needs `busy_share`.
  Duration memory;

  /// The time that work of this planned length is expected to take.
  Duration expect(Duration planned) const {
    return slowness == 1 ? planned : planned.scaled(slowness);
  }

  /// The activity that is expected after `age` has passed without any event.
  Activity after(Duration age) const {
    Activity later = *this;
    later.advance(age);
    return later;
  }
  /// The same, in place.
  void advance(Duration age) {
    if (condition == Condition::up) running = std::max(running - age, Duration());
    repair = std::max(repair - age, Duration());
    if (memory > Duration() && age > Duration()) {
      const float now = busy || condition == Condition::broken ? 1 : 0;
      busy_share += (now - busy_share) * static_cast<float>(age / (age + memory));
    }
  }
};

/// The `Job::receipt` of the last job that a machine received from a stage. From it, the stage
/// knows which jobs are still on their way.
struct Receipt {
  StageId stage;
  std::uint64_t jobs = 0;
};

/// A machine's whole state. Each status makes up for all earlier ones that were lost.
struct MachineStatus {
  std::uint64_t number = 0;  ///< A higher number is newer, within one incarnation.
  Activity activity;
  std::vector<Ticket> queue;  ///< In order of arrival.
  std::vector<Receipt> receipts;

  /// For example, "busy, 2 queued".
  std::string text() const {
    const std::string doing = activity.busy ? "busy" : "idle";
    return (activity.condition == Condition::up ? doing : "down") + ", " +
           std::to_string(queue.size()) + " queued";
  }

  /// Whether it can work, and has no running or queued job.
  bool is_idle() const {
    return activity.condition == Condition::up && !activity.busy && queue.empty();
  }
};

}  // namespace takt
