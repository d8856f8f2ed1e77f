#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <vector>

#include "agents/clock_mapping.h"
#include "chaos/sim_disk.h"
#include "chaos/sim_network.h"
#include "launch/emulation/order_client.h"

namespace takt {

/// A simulated person who amends and pauses orders, and takes machines out of use. Its requests
/// cross the faulty network, so they may be lost, repeated or overtaken. It therefore reads the
/// coordinator's disk to see what is open, paused or drained, and it resumes all of that in the
/// end.
class SimPlanner {
 public:
  /// Its requests have tokens from this one on.
  static constexpr std::uint64_t kFirstToken = OrderClient::kTokenLimit * 2;

  /// It never raises a quantity to more than this many times what was ordered.
  static constexpr int kMaxGrowth = 3;

  /// What it works with. The objects that it points to must outlive it.
  struct Surroundings {
    const Scenario* scenario;
    Timeline* timeline;
    SimNetwork* network;
    const SimDisk* coordinator_disk;
    ClockMapping clock_mapping;
  };

  SimPlanner(const Surroundings& surroundings, Random random)
      : around_(surroundings), random_(random) {}

  /// Makes one change of a kind for which `is_change` is true, to a random open order or machine. A
  /// pause or a drain is resumed at the link time `until`.
  void change(Fault kind, Time until);
  /// Repeats no more changes, and resumes everything without delay.
  void stop();
  /// A refusal is an answer like any other.
  void on_reply(const Reply& reply);

 private:
  void amend(const Order& order, Duration scale);
  void change_maintenance(MachineId machine, Duration scale);
  /// Sends a request that only reads. Faults must not make the coordinator fail on it.
  void look_up(const Order& order, Duration scale);
  void resume_what_is_due();
  /// Sends the request a few times, until it is answered.
  void ask(RequestBody body);
  void send(const Request& request, int tries);
  Time shop_time() const { return around_.clock_mapping.at(around_.timeline->now()).shop; }

  Surroundings around_;
  Random random_;
  std::uint64_t next_token_ = kFirstToken;
  std::set<std::uint64_t> unanswered_;
  std::map<std::string, Quantity> placed_quantities_;
  std::map<OrderNumber, Time> paused_until_;
  std::map<MachineId, Time> drained_until_;
  bool is_watching_ = false;
};

}  // namespace takt
