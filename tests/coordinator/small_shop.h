// The shop on which the coordinator's parts are tested, and a coordinator to send messages to.

#pragma once

#include <gmock/gmock.h>

#include <map>
#include <string>

#include "coordinator/coordinator.h"
#include "coordinator/settings/agent_settings.h"
#include "formats/scenario/load.h"
#include "support/driven_agent.h"
#include "support/minutes.h"

namespace takt {

inline constexpr const char* kSmallShop = R"(
stages: {cut: [c1, c2], fit: [f]}
products:
  single: {route: [{stage: cut, time: {c1: 5, c2: 6}}]}
  line: {route: [{stage: cut, time: {c1: 4, c2: 6}}, {stage: fit, time: 10}]}
  either: {route: [one_of: [[{stage: cut, time: {c1: 8, c2: 9}}], [{stage: fit, time: 7}]]]}
  kit:
    parts: {lid: {route: [{stage: cut, time: 2}]}, pin: {route: [{stage: cut, time: 4}]}}
    route: [{stage: fit, time: 10}]
orders: [{id: unused, product: single}]
)";

inline constexpr StageId kCut{0};
inline constexpr StageId kFit{1};
inline constexpr MachineId kC1{0};
inline constexpr MachineId kC2{1};
inline constexpr MachineId kF{2};

struct SmallShop {
  explicit SmallShop(const std::string& policy = "{}", Faults faults = Faults::scenario,
                     const std::string& plant = kSmallShop)
      : scenario(parse_scenario(plant + "policy: " + policy, "shop")),
        settings(configure_agents(scenario, faults)) {}

  const CoordinatorSettings& coordinator() const {
    return std::get<CoordinatorSettings>(settings.front());
  }

  std::shared_ptr<const Order> order(const std::string& id, const std::string& product,
                                     Time due = kNever, Time arrival = {}) const {
    const ProductId known = scenario.names.products.find(product);
    return std::make_shared<Order>(Order{id, scenario.products.at(known.index()), arrival, due});
  }

  /// Order 0 is A, order 1 is B, and so on.
  JobPtr job(OrderNumber number, const std::string& product, Time due = kNever,
             PartIndex part = 0) const {
    const std::string id(1, static_cast<char>('A' + number));
    return std::make_unique<Job>(number, *order(id, product, due), part);
  }

  Scenario scenario;
  std::vector<AgentSettings> settings;
};

/// Does all the job's operations, of which the last ends at `end`.
inline void finish_route(Job& job, Time end) {
  while (!job.is_finished())
    job.finish_operation(job.current_operation().times.front().machine, end);
}

inline std::shared_ptr<const MachineStatus> status_of(std::uint64_t number, bool busy) {
  return std::make_shared<MachineStatus>(MachineStatus{number, {.busy = busy}});
}

/// A `Coordinator` alone. The test acts as its desk and its floor.
class DrivenCoordinator : public DrivenAgent {
 public:
  explicit DrivenCoordinator(const SmallShop& shop, const std::vector<Fact>& facts = {},
                             Time now = {})
      : DrivenAgent(Address::coordinator(), std::make_unique<Coordinator>(shop.coordinator()),
                    facts, now),
        shop_(shop) {}

  const Coordinator& coordinator() { return dynamic_cast<const Coordinator&>(agent()); }
  const BookedOrder& booked(const std::string& id) { return *coordinator().book().find(id); }
  DrivenCoordinator restarted() { return DrivenCoordinator(shop_, facts(), now()); }
  DrivenCoordinator with_empty_journal() const { return DrivenCoordinator(shop_, {}, now()); }

  /// All the orders, each an id and a due date, arrive at this instant.
  void place(const std::string& product, const std::vector<std::pair<std::string, Time>>& orders) {
    for (const auto& [id, due] : orders)
      receive_within_instant(Address::desk(), PlaceOrder{shop_.order(id, product, due, now())});
    end_instant();
  }

  /// The jobs that it has sent out since the last call, as "B on c1, A". A job names its first
  /// machine if its route is fixed.
  std::string released() {
    std::string text;
    for (auto& [to, handover] : take<Handover>()) {
      const std::string name = handover.job->order_id + handover.job->part->name;
      text += (text.empty() ? "" : ", ") + name;
      if (const MachineId machine = handover.job->planned_machine())
        text += " on " + shop_.scenario.names.machines[machine];
      on_floor_[name] = std::move(handover.job);
    }
    return text;
  }

  /// A job that `released` has named comes back finished.
  void finish(const std::string& name) {
    finish_route(*on_floor_.at(name), now());
    hand_back(name);
  }

  /// The same, but as it was.
  void hand_back(const std::string& name) {
    receive(Address::of(kC1), Handover{std::move(on_floor_.at(name))});
  }

 private:
  SmallShop shop_;
  std::map<std::string, JobPtr> on_floor_;
};

}  // namespace takt
