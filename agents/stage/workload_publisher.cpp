#include "agents/stage/workload_publisher.h"

#include <utility>

namespace takt {

void WorkloadPublisher::note_change(bool has_grown, Turn& turn) {
  if (settings_->workload_readers.empty()) return;
  has_grown_ = has_grown_ || has_grown;
  alarm_.set(turn);
}

void WorkloadPublisher::publish(Duration buffered, KnownWorkloads& own, Turn& turn) {
  // Work that goes only a little faster or slower than planned is not worth a message.
  constexpr int kDriftDivisor = 4;
  alarm_.on_fired();
  const Time now = turn.now();
  Duration total = buffered;
  for (const MachineView& machine : machines_->all()) {
    if (machine.is_former) continue;
    const Activity activity = machine.status->activity.after(now - machine.status_time);
    total +=
        activity.repair + activity.running + machine.queued_work + machine.in_flight.waiting().work;
  }
  const Duration work = std::min(total / std::int64_t{machines_->present()}, kLongestTime);
  const Duration drift = (work - sent_.left_at(now)).abs();
  if (drift <= (std::exchange(has_grown_, false) ? Duration() : work / kDriftDivisor)) return;

  sent_ = {work, std::min(settings_->shifts().finish(now, work), Time(kLongestTime))};
  for (const Address reader : settings_->workload_readers) {
    if (reader == turn.self()) {
      own.on_workload(settings_->id, sent_);
    } else {
      turn.send(reader, sent_);
    }
  }
}

}  // namespace takt
