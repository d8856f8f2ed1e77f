// The part of the coordinator that follows changes to orders and machines in a running shop.

#include <algorithm>
#include <utility>

#include "coordinator/coordinator.h"
#include "shop/check.h"

namespace takt {

void Coordinator::revise(OrderNumber number, std::shared_ptr<const Order> spec, bool paused,
                         Turn& turn) {
  BookedOrder* order = book_.find_open(number);
  TAKT_CHECK(order != nullptr && !order->cancelled, "only an open order is revised");
  finalize_promise(number, turn);
  // To the release rule, the order is cancelled and placed again.
  take_from_pool(*order, turn);
  rule_->on_close(number, std::nullopt);
  due_date_quoter_.close(number, std::nullopt);
  if (std::exchange(order->spec, spec) != spec) turn.store(OrderTerms{number, spec});
  order->paused = paused;
  order->outlooks.clear();
  order->latest_starts.clear();
  note_change(*order);

  Revise revise{number, ++order->revision, paused, std::move(spec)};
  for (PartIndex part = 0; needs_latest_ends_ && part < order->releases.size(); ++part) {
    const bool is_job = revise.spec->product->parts[part].is_job();
    revise.latest_ends.push_back(is_job ? make_job(*order, part)->latest_ends
                                        : std::vector<Time>());
  }
  if (projector_) projector_->on_revise(revise);
  for (const StageId stage : order->stages()) {
    if (order->on_floor > 0) turn.send(Address::of(stage), revise);
  }
  if (!paused) {
    add_to_pool(*order);
    make_promise(*order, turn);
    release_fixed(turn);
  }
  schedule_projection(turn);
  notify_change(turn);
}

void Coordinator::set_use(const MachineUse& use, Turn& turn) {
  if (projector_ && std::exchange(use_versions_[use.machine], use.version) != use.version) {
    projector_->on_use(use);
    schedule_projection(turn);
  }
  const Address machine = Address::of(use.machine);
  if (use.is_out(turn.now())) {
    if (out_of_use_.insert(machine).second) pass_contact({machine}, turn);
  } else if (out_of_use_.erase(machine) > 0 && !silent_.contains(machine)) {
    pass_contact({machine, Contact::Change::reachable}, turn);
  }
}

void Coordinator::note_finished(const HistoryEvent& event) {
  BookedOrder* order = book_.find_mutable(event.job.value().order);
  if (order == nullptr) return;
  if (projector_) projector_->tracker().on_finished(event);
  if (event.scrapped == 0 || (order->yield > 0 && order->yield <= event.quantity)) return;
  order->yield = event.quantity;
  note_change(*order);
}

}  // namespace takt
